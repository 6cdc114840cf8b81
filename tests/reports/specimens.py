"""Figures that between them use every field of the descriptions."""

import numpy as np

from eeldesk.core.figures import Arrow, Axis, Box, Chart, Diagram, Gallery, Guide, Heatmap, Series
from eeldesk.core.scenarios import Scenario

YEAR, KG = Axis(label="Year", scale="year"), Axis(label="Escapement", unit="kg")
NAMES = ("Present state", "Fishery closed from 15 July to 31 August", "<b>Mesh</b> & gates", "=1+1")
PLANS = Axis(scale="category", categories=NAMES)
years = np.arange(1993, 2010)
wave = 3000 + 1500 * np.sin(years / 2)
days = np.arange("1993-01-01", "2010-01-01", dtype="datetime64[D]")
season = 2 + np.sin(np.arange(days.size) / 58.1) + np.random.default_rng(1).random(days.size) / 4
lengths = np.arange(305, 800, 10)
bell = 40 * np.exp(-(((lengths - 450) / 120) ** 2))


def chart(title, x, y, *series, **more):
    return Chart(title=title, x=x, y=y, series=series, **more)


BANDS = chart(
    "Bands",
    YEAR,
    KG,
    Series(label=NAMES[0], x=years, y=wave, low=0.8 * wave, high=1.3 * wave),
    Series(label=NAMES[1], x=years, y=1.6 * wave, low=1.4 * wave, high=1.9 * wave, style="dashed"),
    Series(label=NAMES[3], x=years[::3], y=wave[::3] + 400, style="points", colour="ink"),
    guides=(Guide(value=5000, label="Target"), Guide(axis="x", value=2004, label="Plan starts")),
    caption="Lines are medians, and bands 95% intervals.",
)
LYING_BARS = chart(
    "Lying bars",
    KG,
    PLANS,
    Series(
        style="bars", x=[1200, 2600], y=[0, 1], low=[900, 2000], high=[1600, 3300], colour="bad"
    ),
    Series(style="bars", x=[4100, 5200], y=[2, 3], colour="good", label="Meets the target"),
    guides=(Guide(axis="x", value=4000, label="40% of pristine"),),
)
WATERFALL = chart(
    "Waterfall",
    PLANS,
    KG,
    Series(style="bars", x=[0, 3], y=[100, 35], label="Biomass"),
    Series(style="bars", x=[1, 2], y=[60, 35], base=[100, 60], label="Lost", colour="bad"),
)
FRONT = chart(
    "Front",
    Axis(label="Catch", unit="kg"),
    KG,
    Series(x=[10, 20, 30], y=[9, 7, 2], colour="muted"),
    Series(
        label="Plans",
        style="points",
        x=[10, 20, 30],
        y=[9, 7, 2],
        low=[8, 6, 1],
        high=[11, 8, 4],
        names=("=A!B1", "<i>b</i>", "c"),
        picks=tuple(Scenario(name=name) for name in "abc"),
    ),
)
PILED = chart(
    "Piled bars",
    YEAR,
    KG,
    Series(label="Males", style="bars", x=years, y=wave),
    Series(label="Females", style="bars", x=years, y=wave[::-1]),
    Series(label="Lost", style="bars", x=years, y=-wave / 3),
    stacked=True,
)
SURFACE = Heatmap(
    title="Surface",
    x=Axis(label="Mortality", unit="a year"),
    y=Axis(label="Share of females"),
    value=Axis(label="Cost", scale="log"),
    xs=np.linspace(0, 1, 21),
    ys=np.linspace(0, 2, 11),
    z=[0.01 + (np.linspace(0, 1, 21) - 0.3) ** 2 + (y - 1.6) ** 2 for y in np.linspace(0, 2, 11)],
    marks=(Series(label="Best fit", style="points", x=[0.3], y=[1.6], colour="bad"),),
)
CHAIN = Diagram(
    title="Chain",
    boxes=(
        Box(key="r", label="Recruitment", detail="typed: 400 kg a year", absent=True),
        Box(key="e", label="Estuary", detail="62% pass", node="estuary-id"),
        Box(key="a", label=NAMES[2], detail="4.9 kg/ha", node="lagoon-id"),
        Box(key="b", label="Upper river and its tributaries"),
        Box(key="t", label="Turbines"),
        Box(key="s", label="Sea"),
    ),
    arrows=tuple(
        Arrow(source=source, target=target, label=label)
        for source, target, label in [
            ("r", "e", "glass eels"),
            ("e", "a", "70%"),
            ("e", "b", "30%"),
            ("b", "t", ""),
            ("t", "s", ""),
            ("a", "s", "silver eels"),
        ]
    ),
)
SITES = Gallery(
    title="Histogram",
    chooser="Site",
    names=tuple(f"Site {n}" for n in range(12)),
    default=2,
    items=tuple(
        chart(
            "Histogram",
            Axis(label="Length", unit="mm"),
            Axis(label="Eels"),
            Series(label="Observed", style="bars", x=lengths, y=(bell + n).round(), colour="muted"),
            Series(label="Fitted", x=lengths + 3, y=bell + n),
            guides=(Guide(axis="x", value=380, label="Landing size"),),
        )
        for n in range(12)
    ),
)
ALL = (
    BANDS,
    LYING_BARS,
    WATERFALL,
    FRONT,
    PILED,
    SURFACE,
    CHAIN,
    SITES,
    chart(
        "Piled areas",
        Axis(label="Date", scale="date"),
        Axis(label="Stock", unit="t"),
        *(Series(label=name, style="area", x=days, y=season) for name in NAMES[:3]),
        stacked=True,
    ),
    chart(
        "A season",
        Axis(scale="date"),
        Axis(label="Catch", unit="kg"),
        Series(label="Fitted", x=days[:150], y=season[:150]),
        Series(label="Observed", style="points", x=days[5:140:9], y=season[:135:9]),
    ),
    chart(
        "Logarithms",
        YEAR,
        Axis(label="Recruitment", unit="t", scale="log"),
        Series(x=years, y=wave**3 / 1e9, low=wave**3 / 3e9, high=wave**3 / 4e8),
    ),
    chart(
        "Bubbles",
        Axis(label="Share of pristine", unit="%", scale="log", minimum=1, maximum=100),
        Axis(label="ΣA"),
        Series(label="Limit", style="area", x=[1, 10, 40, 100], y=[0.02, 0.23, 0.92, 0.92]),
        Series(
            label="Basins",
            style="points",
            x=[4, 18, 55],
            y=[1.4, 0.7, 0.3],
            sizes=[100, 25, 50],
            names=("Rhône", "Loire", "Adour"),
        ),
        guides=(Guide(axis="x", value=40, label="40%"),),
    ),
    chart(
        "Side by side",
        Axis(label="Effect", unit="%"),
        PLANS,
        Series(label="Up", style="bars", x=[3, -2, 1, 0.5], y=range(4)),
        Series(label="Down", style="bars", x=[-3, 2.5, -1, -0.2], y=range(4)),
    ),
    chart(
        "Coverage",
        YEAR,
        PLANS,
        *(Series(style="points", x=years[n::2], y=0 * years[n::2] + n) for n in range(4)),
    ),
    chart(
        "Many names",
        Axis(scale="category", categories=tuple(f"Reservoir number {n}" for n in range(20))),
        Axis(label="Survival", unit="%"),
        Series(style="points", x=range(20), y=range(20, 40), low=range(20), high=range(30, 50)),
        guides=(Guide(value=40, label="Target"),),
    ),
    chart(
        "A curve with its band",
        Axis(label="Density"),
        Axis(label="Rate"),
        Series(x=bell[:15], y=lengths[:15] / 1e9, low=lengths[:15] / 2e9, high=lengths[:15] / 8e8),
    ),
    chart("Empty", YEAR, KG, Series(x=[], y=[])),
    Diagram(
        title="A long chain",
        boxes=tuple(Box(key=str(n), label=f"Area {n}", detail="12 million m³") for n in range(9)),
        arrows=tuple(Arrow(source=str(min(n, 6)), target=str(n + 1)) for n in range(8)),
    ),
)
