"""Lambert et al. 2006, section 2.2, written straight from the paper."""

import numpy as np
from scipy import stats

LENGTHS_CM = np.arange(30, 121)


class Twin:
    def __init__(self, growth=5.2, trend=-0.0649, natural=0.138):
        self.r, self.m = trend / growth, natural / growth
        self.tails = [
            stats.gamma((mean / sd) ** 2, scale=sd**2 / mean).sf(LENGTHS_CM)
            for mean, sd in ((62, 10), (41, 5))
        ]

    def yellow(self, share, h):
        return [
            part * np.exp(-ratio * (self.r + self.m + h) * (LENGTHS_CM - 30)) * tail / tail[0]
            for part, ratio, tail in zip((share, 1 - share), (1, 1.8), self.tails, strict=True)
        ]

    def silver(self, share, h):
        return [
            np.r_[0, yellow[:-1] * np.exp(-(self.m + h) * ratio) * (1 - tail[1:] / tail[:-1])]
            for yellow, ratio, tail in zip(self.yellow(share, h), (1, 1.8), self.tails, strict=True)
        ]

    def spy(self, share, h):
        return 100 * np.sum(self.silver(share, h)) / np.sum(self.silver(share, 0))

    def proportions(self, share, h, stage="yellow"):
        females, males = getattr(self, stage)(share, h)
        return (females + males) / (females + males).sum()

    def cost(self, share, h, counts, stage="yellow"):
        gaps = np.cumsum(counts / counts.sum()) - np.cumsum(self.proportions(share, h, stage))
        return (gaps**2).sum()

    def counts(self, share, h, eels, rng, stage="yellow"):
        return rng.multinomial(eels, self.proportions(share, h, stage))
