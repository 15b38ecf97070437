"""The picture of scatter against the share of rows accepted."""

from collections.abc import Mapping, Sequence

from sst_algorithms.diagnostics import CurvePoint
from sst_io.report.pictures import COLOURS, Picture, drawing


def curves_png(curves: Mapping[str, Sequence[CurvePoint]]) -> bytes:
    with drawing(picture := Picture()) as axes:
        for number, points in enumerate(curves.values()):
            style = ("-", "--", ":", "-.")[number // len(COLOURS) % 4]
            axes.plot([100 * p.share for p in points], [p.scatter_k for p in points], style, marker=".")
        axes.set(xlabel="rows accepted (%)", ylabel="scatter of SST minus truth (K)", xlim=(0, 102), ylim=(0, None))
        axes.legend(axes.lines, list(curves), title="discriminant, equation", fontsize=8, title_fontsize=8)
    return picture.png
