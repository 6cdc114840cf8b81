"""The river's equations, one operation and one eel at a time."""

import math
from fractions import Fraction

from scipy.stats import gamma

SILVERING = ((62, 10), (41, 5))


def carle_strub(catches, tie=False):
    """In exact fractions. With ``tie``, the lower of two values that are as likely."""
    k, total = len(catches), sum(catches)
    x = sum((k - i) * c for i, c in enumerate(catches, 1))
    n = total
    while total:
        ratio = Fraction(n + 1, n - total + 1)
        for i in range(1, k + 1):
            ratio *= Fraction(k * n - x - total + 1 + k - i, k * n - x + 2 + k - i)
        if ratio < 1 or (tie and ratio == 1):
            break
        n += 1
    return n


def survivor(length, sex, factor=1.0):
    mean, sd = SILVERING[sex]
    return gamma.sf(length, (mean / sd) ** 2, scale=factor * sd**2 / mean)


def silver(length, growth=4.7, share=0.5, m=0.138, ratio=1.8, factor=1.0):
    """Females, males and grams within the year, from one eel of each length from 30 cm."""
    eels, weights, grams = [], [], 0
    for sex, (g, alpha) in enumerate(((growth, share), (growth / ratio, 1 - share))):
        yellow = survivor(length, sex, factor) + 1e-300
        weights.append(
            alpha * yellow / survivor(30, sex, factor) * math.e ** (-m * (length - 30) / g)
        )
        eels.append(
            weights[-1] * (1 - survivor(length + g, sex, factor) / yellow) * math.exp(-m / 2)
        )
        grams = grams + eels[-1] * 1.088e-3 * (length + g / 2) ** 3.136
    return eels[0] / sum(weights), eels[1] / sum(weights), grams / sum(weights)


def lifetime_grams(length, sex, growth, m=0.138):
    alive, total = 1.0, 0.0
    while length < 130:
        staying = survivor(length + growth, sex) / (survivor(length, sex) + 1e-300)
        total += (
            alive * (1 - staying) * math.exp(-m / 2) * 1.088e-3 * (length + growth / 2) ** 3.136
        )
        alive, length = alive * staying * math.exp(-m), length + growth
    return total


def escapement(kg_by_reach, first_dam, next_dam, passes):
    """Each reach's eels, walked down to the sea."""
    total = 0.0
    for kg, dam in zip(kg_by_reach, first_dam, strict=True):
        while dam >= 0:
            kg, dam = kg * passes[dam], next_dam[dam]
        total += kg
    return total
