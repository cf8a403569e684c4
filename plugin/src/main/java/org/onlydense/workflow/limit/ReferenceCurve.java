package org.onlydense.workflow.limit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleFunction;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.io.Spreadsheet;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.limit.LimitPoint;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * Another limit curve, such as a published equation. It is taken as straight between its rows, and
 * says nothing beyond them.
 *
 * @param name of its file
 * @param rows its limit, by the parameter of a family (0 without one) and then by that of the curve
 */
public record ReferenceCurve(String name, NavigableMap<Double, NavigableMap<Double, Double>> rows) {
  /** A row has a held value if it is within this share of it, as numbers are often typed short. */
  private static final double SAME = 1e-3;

  /** Limits that differ by less than this share are one. */
  private static final double ROUNDING = 1e-4;

  /**
   * A stretch of a curve in which it says that shots hold, and the reference that they fail.
   *
   * @param excess the greatest distance between the two as a share of the reference; a least value
   *     if the curve has left its range there
   * @param beyondInterval whether the reference is outside the curve's interval anywhere in it
   */
  public record Stretch(double from, double to, double excess, boolean beyondInterval) {}

  /** Reads a table that has a column for each parameter of some curves, in their units. */
  public static ReferenceCurve read(Path file, List<LimitCurve> curves, Progress progress) {
    LimitCurve curve = curves.get(0);
    Parameters.Parameter family = curve.family();
    List<String> needed =
        new ArrayList<>(List.of(curve.name(curve.find()), curve.name(curve.over())));
    Stream.ofNullable(family).map(Parameters.Parameter::name).forEach(needed::add);
    ShotTable table =
        ShotTable.open(
            file,
            Stream.concat(needed.stream(), curve.parameters().names().stream())
                .distinct()
                .toList());
    for (String name : needed) {
      if (!table.columns().contains(name)) {
        throw new InputException(
            file,
            "has no column '%s'; a reference needs %s".formatted(name, String.join(", ", needed)));
      }
    }
    for (String name : curve.parameters().names()) {
      String ours = curve.labels().unit(name);
      if (!ours.isEmpty() && !table.unit(name).isEmpty() && !ours.equals(table.unit(name))) {
        throw new InputException(
            file,
            "'%s' is in %s and the curve in %s; units are not converted"
                .formatted(name, table.unit(name), ours));
      }
    }
    NavigableMap<Double, NavigableMap<Double, Double>> rows = new TreeMap<>();
    for (Spreadsheet.Row row : held(table, curve, progress)) {
      double member = family == null ? 0 : value(table, row, family);
      double across = table.required(row, needed.get(1));
      double limit = table.number(row, needed.get(0));
      Double other =
          rows.computeIfAbsent(member + 0.0, none -> new TreeMap<>()).put(across + 0.0, limit);
      if (other != null && !other.equals(limit)) {
        throw new InputException(
            file,
            "row %d gives a second %s at %s %s; keep only the rows of one curve, since just %s tell curves apart"
                .formatted(
                    row.number(),
                    needed.get(0),
                    needed.get(1),
                    NumberText.exact(across),
                    "the columns of " + String.join(", ", curve.parameters().designed())));
      }
    }
    var reference = new ReferenceCurve(String.valueOf(file.getFileName()), rows);
    reference.requireOverlap(file, curves);
    return reference;
  }

  private static double value(ShotTable table, Spreadsheet.Row row, Parameters.Parameter each) {
    if (!each.isChoice()) {
      return table.required(row, each.name());
    }
    return each.choices().stream()
        .map(Parameters::key)
        .toList()
        .indexOf(Parameters.key(table.cell(row, each.name())));
  }

  /** Of a table with several values of a held parameter, only the rows with the curve's count. */
  private static List<Spreadsheet.Row> held(ShotTable table, LimitCurve curve, Progress progress) {
    List<Spreadsheet.Row> rows = table.rows();
    for (Parameters.Parameter each : curve.others()) {
      if (each.column() == curve.over()
          || each.equals(curve.family())
          || !table.columns().contains(each.name())) {
        continue;
      }
      double ours = each.get(curve.design());
      List<Spreadsheet.Row> same =
          rows.stream()
              .filter(row -> Math.abs(value(table, row, each) - ours) <= SAME * Math.abs(ours))
              .toList();
      String text = each.text(curve.design(), NumberText::brief);
      if (same.isEmpty()
          && rows.stream().map(row -> table.cell(row, each.name())).distinct().count() == 1) {
        progress.warn(
            "%s is for %s = %s, and this limit for %s"
                .formatted(table.file(), each.name(), table.cell(rows.get(0), each.name()), text));
      } else if (same.isEmpty()) {
        throw new InputException(
            table.file(), "has no row with %s = %s".formatted(each.name(), text));
      } else {
        rows = same;
      }
    }
    return rows;
  }

  /** Columns in other units would otherwise pass as a reference that is far on one side. */
  private void requireOverlap(Path file, List<LimitCurve> curves) {
    LimitCurve curve = curves.get(0);
    var all =
        curves.stream()
            .flatMapToDouble(
                each -> each.points().stream().mapToDouble(point -> at(each, point.design())))
            .filter(Double::isFinite)
            .summaryStatistics();
    if (all.getCount() == 0) {
      throw new InputException(
          file,
          "has no limit for %s from %s to %s%s; it must be in the curve's units"
              .formatted(
                  curve.name(curve.over()),
                  NumberText.brief(curve.ranges().lower()[curve.over()]),
                  NumberText.brief(curve.ranges().upper()[curve.over()]),
                  curve.family() == null
                      ? ""
                      : " at any " + curve.family().name() + " of the surface"));
    }
    Ranges known = Ranges.around(curve.shots().designs());
    int p = curve.find();
    if (known.lower()[p] > 0
        && (all.getMin() > LimitTests.OTHER_UNIT * known.upper()[p]
            || LimitTests.OTHER_UNIT * all.getMax() < known.lower()[p])) {
      throw new InputException(
          file,
          "'%s' seems to be in another unit than the shots', which run from %s to %s; units are not converted"
              .formatted(
                  curve.name(p),
                  NumberText.brief(known.lower()[p]),
                  NumberText.brief(known.upper()[p])));
    }
  }

  /** Returns its limit at a point of a curve, or NaN where it has none. */
  public double at(LimitCurve curve, double[] design) {
    Parameters.Parameter family = curve.family();
    double member = family == null ? 0 : family.get(design);
    return family != null && family.isChoice() && !rows.containsKey(member)
        ? Double.NaN
        : between(rows, member, own -> between(own, design[curve.over()], value -> value));
  }

  private static <T> double between(
      NavigableMap<Double, T> known, double at, ToDoubleFunction<T> value) {
    Map.Entry<Double, T> below = known.floorEntry(at + 0.0);
    Map.Entry<Double, T> above = known.ceilingEntry(at + 0.0);
    if (below == null || above == null) {
      return Double.NaN;
    }
    double low = value.applyAsDouble(below.getValue());
    return below.getKey().equals(above.getKey())
        ? low
        : low
            + (value.applyAsDouble(above.getValue()) - low)
                * (at - below.getKey())
                / (above.getKey() - below.getKey());
  }

  /**
   * Returns the least and the greatest value of a curve's second parameter at which the two can be
   * compared.
   */
  public Optional<double[]> compared(LimitCurve curve) {
    var all =
        curve.points().stream()
            .filter(point -> !Double.isNaN(excess(curve, point)))
            .mapToDouble(point -> point.design()[curve.over()])
            .summaryStatistics();
    return all.getCount() == 0
        ? Optional.empty()
        : Optional.of(new double[] {all.getMin(), all.getMax()});
  }

  /**
   * Returns how far a point is on the unsafe side, as a share of the reference; NaN if that is not
   * known.
   */
  private double excess(LimitCurve curve, LimitPoint point) {
    double theirs = at(curve, point.design());
    if (curve.doubt() != null || Double.isNaN(theirs)) {
      return Double.NaN;
    }
    double ours;
    boolean failsAbove;
    if (point.changes().isEmpty()) {
      // The limit has left the range, so the end of that bounds it, if the reference has not left
      // it too.
      Optional<LimitPoint.Change> near =
          curve.points().stream().flatMap(each -> each.changes().stream()).findFirst();
      double[] ends = {curve.ranges().lower()[curve.find()], curve.ranges().upper()[curve.find()]};
      boolean holds = point.most() < 0.5;
      failsAbove =
          near.map(LimitPoint.Change::failsAbove)
              .orElseGet(() -> chance(curve, point, ends[1]) >= chance(curve, point, ends[0]));
      ours = ends[holds == failsAbove ? 1 : 0];
      if (holds == failsAbove ? theirs > ours : theirs < ours) {
        return Double.NaN;
      }
    } else {
      LimitPoint.Change change =
          Collections.min(
              point.changes(), Comparator.comparingDouble(each -> Math.abs(each.value() - theirs)));
      ours = change.value();
      failsAbove = change.failsAbove();
    }
    return (failsAbove ? ours - theirs : theirs - ours) / Math.abs(theirs);
  }

  private static double chance(LimitCurve curve, LimitPoint point, double value) {
    return curve
        .failure()
        .chance()
        .applyAsDouble(Vectors.with(point.design(), curve.find(), value));
  }

  /** Returns where a curve is on the unsafe side of this one. */
  public List<Stretch> unsafe(LimitCurve curve) {
    List<Stretch> stretches = new ArrayList<>();
    boolean inside = false;
    for (LimitPoint point : curve.points()) {
      double excess = excess(curve, point);
      if (excess > ROUNDING) {
        double across = point.design()[curve.over()];
        Stretch before =
            inside ? stretches.remove(stretches.size() - 1) : new Stretch(across, across, 0, false);
        boolean sure =
            chance(curve, point, at(curve, point.design())) < (1 - curve.confidence()) / 2;
        stretches.add(
            new Stretch(
                before.from,
                across,
                Math.max(before.excess, excess),
                before.beyondInterval || sure));
      }
      inside = excess > ROUNDING;
    }
    return stretches;
  }
}
