import re
from xml.etree import ElementTree

import plotly.graph_objects as go

from lifetimes_core.plots.preview import preview_svg
from lifetimes_core.plots.style import new_figure


def test_a_still_picture_has_the_charts_points_and_its_words_as_text():
    figure = new_figure("Survival", "Time (&lt;script&gt;)", "Share")
    figure.add_scatter(x=[0, 5, 10], y=[1, 0.5, 0], mode="lines", line_color="#123456")
    svg = preview_svg(figure.update_xaxes(range=[0, 10]).update_yaxes(range=[0, 1]))
    assert re.search('d="M0 0L500 500L999 999".*#123456', svg)
    assert "Time (<script>)" in ElementTree.fromstring(svg).itertext()


def test_a_chart_that_it_cannot_draw_truly_gets_none():
    assert preview_svg(go.Figure(go.Bar(x=[1, 2], y=[3, 4]), {"height": 300})) is None
    assert preview_svg(go.Figure(layout={"height": 300})) is None
