"""Puts a native chart on a sheet."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

from .objects import cells_at, constant, enum, struct

_LINE_WIDTH = 70  # hundredths of a millimetre
_GRID_COLOUR = 0xE4E7EC


def add_chart(services: Any, sheet: Any, name: str, wanted: dict[str, Any]) -> None:
    """`wanted` has the fields of figures.Chart."""
    cells, lines = cells_at(sheet, wanted["area"]), wanted["kind"] == "lines"
    at, size = cells.Position, cells.Size
    frame = struct("awt.Rectangle", X=at.X, Y=at.Y, Width=size.Width, Height=size.Height)
    _, x, y, _ = wanted["series"][0]
    areas = tuple(cells_at(sheet, area).RangeAddress for area in (x, y))
    sheet.Charts.addNewByName(name, frame, areas, False, False)
    chart = sheet.Charts.getByName(name).EmbeddedObject
    chart.lockControllers()
    try:
        if lines:
            chart.Diagram = chart.createInstance("com.sun.star.chart.XYDiagram")
        plane = chart.FirstDiagram.CoordinateSystems[0]
        plane.ChartTypes[0].DataSeries = tuple(
            _series(services, chart, sheet, each, lines=lines, markers=wanted["markers"])
            for each in wanted["series"]
        )
        if not lines:
            axis = plane.getAxisByDimension(0, 0)
            scale = axis.ScaleData
            scale.Categories = _data(services, chart, "categories", cells_at(sheet, x).AbsoluteName)
            axis.ScaleData = scale
        _label(chart, wanted)
    finally:
        chart.unlockControllers()


def _series(
    services: Any, chart: Any, sheet: Any, wanted: Sequence[Any], *, lines: bool, markers: bool
) -> Any:
    name, x, y, colour = wanted
    values = _data(services, chart, "values-y", cells_at(sheet, y).AbsoluteName)
    values.Label = _data(services, chart, "label", '"{}"'.format(name.replace('"', '""'))).Values
    series = services.createInstance("com.sun.star.chart2.DataSeries")
    series.Color = int(colour, 16)
    if lines:
        series.setData(
            (_data(services, chart, "values-x", cells_at(sheet, x).AbsoluteName), values)
        )
        symbol = series.Symbol
        symbol.Style = enum("chart2.SymbolStyle", "STANDARD" if markers else "NONE")
        series.Symbol, series.LineWidth = symbol, _LINE_WIDTH
    else:
        series.setData((values,))
    return series


def _data(services: Any, chart: Any, role: str, source: str) -> Any:
    values = chart.DataProvider.createDataSequenceByRangeRepresentation(source)
    values.Role = role
    labelled = services.createInstance("com.sun.star.chart2.data.LabeledDataSequence")
    labelled.Values = values
    return labelled


def _label(chart: Any, wanted: dict[str, Any]) -> None:
    chart.HasMainTitle, chart.HasLegend = True, len(wanted["series"]) > 1
    chart.Title.String = wanted["title"]
    if chart.HasLegend:
        chart.Legend.Alignment = enum("chart.ChartLegendPosition", "BOTTOM")
    diagram = chart.Diagram
    diagram.HasXAxisTitle = diagram.HasYAxisTitle = True
    diagram.XAxisTitle.String, diagram.YAxisTitle.String = wanted["x_title"], wanted["y_title"]
    diagram.Wall.FillStyle = enum("drawing.FillStyle", "NONE")
    diagram.YMainGrid.LineColor = _GRID_COLOUR
    diagram.MissingValueTreatment = constant("chart.MissingValueTreatment.LEAVE_GAP")
