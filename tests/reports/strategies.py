"""Random figures, with the gaps and ragged series that a model might give."""

from hypothesis import strategies as st

from eeldesk.core.figures import Arrow, Axis, Box, Chart, Diagram, Guide, Heatmap, Series

words = st.text(max_size=12) | st.sampled_from(["=1+1", "<b>&", "A!B1", "nan", "<r>x</r>"])
number = st.integers(-3, 6).map(float) | st.floats(-1e5, 1e5).map(lambda v: round(v, 3))
numbers = st.lists(st.none() | number, max_size=5)
axes = st.builds(
    Axis,
    label=words,
    scale=st.sampled_from(["linear", "log", "year", "date", "category"]),
    categories=st.lists(words, max_size=4),
    minimum=st.none() | number,
    maximum=st.none() | number,
)
series = st.builds(
    Series,
    label=words,
    style=st.sampled_from(["line", "dashed", "points", "bars", "area"]),
    x=numbers | st.just([0, 1, 2]),
    y=numbers | st.just([0, 1, 2]),
    low=numbers,
    high=numbers,
    base=st.just([]) | numbers,
    sizes=st.just([]) | numbers,
    names=st.lists(words, max_size=3),
)
charts = st.builds(
    Chart,
    title=words,
    x=axes,
    y=axes,
    series=st.lists(series, max_size=3),
    guides=st.lists(
        st.builds(Guide, axis=st.sampled_from("xy"), value=number, label=words), max_size=2
    ),
    stacked=st.booleans(),
)
spaced = st.integers(0, 4).map(lambda count: list(range(count)))
heatmaps = st.builds(
    Heatmap,
    title=words,
    x=axes,
    y=axes,
    value=axes,
    xs=spaced,
    ys=spaced,
    z=st.lists(numbers, max_size=4),
    marks=st.lists(series, max_size=1),
)
keys = st.sampled_from("abcdefg")
diagrams = st.builds(
    Diagram,
    title=words,
    boxes=st.lists(st.builds(Box, key=keys, label=words, detail=words), max_size=7),
    arrows=st.lists(st.builds(Arrow, source=keys, target=keys, label=words), max_size=8),
)
drawings = st.one_of(charts, charts, charts, heatmaps, diagrams)
