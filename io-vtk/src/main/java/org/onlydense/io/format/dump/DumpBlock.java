package org.onlydense.io.format.dump;

import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.InputException;
import org.onlydense.io.PeriodicBox;
import org.onlydense.io.ValueType;
import org.onlydense.io.format.Block;
import org.onlydense.io.format.BlockBuilder;
import org.onlydense.io.format.BlockBuilder.Association;
import org.onlydense.io.format.Cells;
import org.onlydense.io.format.LazyArray;
import org.onlydense.io.format.Note;
import org.onlydense.io.format.Numbers;

/** Makes points and arrays of the columns of a dump. */
final class DumpBlock {
  private static final Set<String> WHOLE =
      Set.of("id", "type", "mol", "proc", "procp1", "ix", "iy", "iz");

  /** The endings of coordinates, best first: plain, scaled to the box, unwrapped, and both. */
  private static final List<String> FORMS = List.of("", "s", "u", "su");

  private final Path file;
  private final DumpHeader.Cell cell;
  private final List<String> columns;
  private final DumpRows rows;
  private final int size;

  /** The name of the column for each axis, or an empty string. */
  private final List<String> axes;

  DumpBlock(Path file, DumpHeader header, DumpRows rows) {
    this.file = file;
    this.rows = rows;
    cell = header.cell();
    columns = header.columns();
    size = (int) header.atoms();
    List<String> unwrapped = axes(FORMS.subList(2, 4));
    axes = isGeneral() && !unwrapped.contains("") ? unwrapped : axes(FORMS);
    if (axes.get(0).isEmpty()) {
      throw new InputException(
          file,
          "has no coordinates: expected x, xs, xu or xsu among "
              + Numbers.quote(String.join(" ", columns)));
    }
    boolean upright =
        IntStream.range(0, 9).allMatch(i -> i / 3 == i % 3 || cell.edges()[i / 3][i % 3] == 0);
    if (!upright
        && axes.stream()
                .filter(name -> !name.isEmpty())
                .map(name -> name.substring(1))
                .distinct()
                .count()
            > 1) {
      throw new InputException(file, "mixes the coordinates " + axes + " in a sheared box");
    }
  }

  private List<String> axes(List<String> forms) {
    return Stream.of("x", "y", "z")
        .map(
            axis ->
                forms.stream()
                    .map(form -> axis + form)
                    .filter(columns::contains)
                    .findFirst()
                    .orElse(""))
        .toList();
  }

  Block build(BlockBuilder block, boolean[] text) {
    for (int c = 0; c < columns.size(); c++) {
      if (text[c]) {
        block.skip(columns.get(c), "it holds text");
      } else if (!axes.contains(columns.get(c)) || columns.indexOf(columns.get(c)) != c) {
        block.add(Association.POINT, array(c));
      }
    }
    if (IntStream.range(0, 3)
        .anyMatch(a -> cell.periodic()[a] && (axes.get(a).endsWith("u") || addsImage(a)))) {
      block.add(
          Note.of("the dump's coordinates are unwrapped, and results are written that way too"));
    }
    PeriodicBox box = box();
    if (box != null) {
      block.add(Association.FIELD, LazyArray.of(DataArray.of(PeriodicBox.ARRAY, 1, box.toArray())));
      addImages(block, box);
    }
    if (isGeneral() && IntStream.range(0, 3).anyMatch(this::wraps)) {
      block.add(
          Note.of(
              "the box is a general triclinic one, whose crossings are not undone; dump xu yu zu, or ix iy iz, if particles cross it"));
    }
    return block.particles(
        LazyArray.of(
            "Points", ValueType.FLOAT64, 3, size, () -> DataArray.of("Points", 3, points(axes))),
        Cells.NONE);
  }

  /** Returns the faces of the box that neither follow the atoms nor go into a field array. */
  List<Double> unreadFaces() {
    return IntStream.range(0, 3)
        .filter(a -> !cell.shrinks()[a] && (isGeneral() || !wraps(a)))
        .boxed()
        .flatMap(
            a ->
                Stream.of(
                    cell.origin()[a], cell.edges()[a][0], cell.edges()[a][1], cell.edges()[a][2]))
        // The bounds of a sheared box are differences of printed numbers.
        .map(value -> (double) value.floatValue() + 0.0)
        .toList();
  }

  private LazyArray array(int column) {
    String name = columns.get(column);
    if (!WHOLE.contains(name)) {
      return LazyArray.of(
          name, ValueType.FLOAT64, 1, size, () -> DataArray.of(name, 1, rows.column(column)));
    }
    return LazyArray.of(
        name,
        ValueType.INT64,
        1,
        size,
        () -> {
          double[] values = rows.column(column);
          if (Arrays.stream(values)
              .anyMatch(value -> value != Math.rint(value) || Math.abs(value) > 0x1p53)) {
            throw new InputException(
                file, "column '" + name + "' must hold whole numbers below 2^53");
          }
          return DataArray.of(
              name, 1, Arrays.stream(values).mapToLong(value -> (long) value).toArray());
        });
  }

  /** Unwrapped coordinates beside wrapped ones give the image flags, which need no guessing. */
  private void addImages(BlockBuilder block, PeriodicBox box) {
    List<String> unwrapped = axes(FORMS.subList(2, 4));
    if (IntStream.range(0, 3).anyMatch(a -> !axes.get(a).isEmpty() && unwrapped.get(a).isEmpty())) {
      return;
    }
    for (int a = 0; a < 3; a++) {
      int axis = a;
      String name = flag(a);
      Supplier<DataArray> flags =
          () -> {
            double[] inside = points(axes);
            double[] far = points(unwrapped);
            return DataArray.of(
                name,
                1,
                IntStream.range(0, size)
                    .mapToLong(
                        i ->
                            Math.round(
                                box.span(
                                    axis,
                                    far[3 * i] - inside[3 * i],
                                    far[3 * i + 1] - inside[3 * i + 1],
                                    far[3 * i + 2] - inside[3 * i + 2])))
                    .toArray());
          };
      if (!columns.contains(name)) {
        block.add(Association.POINT, LazyArray.of(name, ValueType.INT64, 1, size, flags));
      }
    }
  }

  private double[] points(List<String> names) {
    double[] points = new double[3 * size];
    for (int a = 0; a < 3; a++) {
      if (names.get(a).isEmpty()) {
        continue;
      }
      double[] values = rows.column(columns.indexOf(names.get(a)));
      boolean scaled = names.get(a).contains("s");
      for (int i = 0; i < size; i++) {
        points[3 * i + a] += scaled ? cell.origin()[a] : values[i];
        for (int c = 0; c < 3 && scaled; c++) {
          points[3 * i + c] += values[i] * cell.edges()[a][c];
        }
      }
      double[] images = addsImage(a) ? rows.column(columns.indexOf(flag(a))) : new double[0];
      for (int i = 0; i < 3 * images.length; i++) {
        points[i] += images[i / 3] * cell.edges()[a][i % 3];
      }
    }
    return points;
  }

  private boolean wraps(int axis) {
    return cell.periodic()[axis]
        && !axes.get(axis).isEmpty()
        && !axes.get(axis).endsWith("u")
        && !addsImage(axis);
  }

  private static String flag(int axis) {
    return "i" + "xyz".charAt(axis);
  }

  /** A general triclinic box cannot be stored, so its images go into the points. */
  private boolean addsImage(int axis) {
    return isGeneral() && !axes.get(axis).endsWith("u") && columns.contains(flag(axis));
  }

  private boolean isGeneral() {
    return cell.edges()[0][1] != 0 || cell.edges()[0][2] != 0 || cell.edges()[1][2] != 0;
  }

  private @Nullable PeriodicBox box() {
    double[][] e = cell.edges();
    if (isGeneral() || IntStream.range(0, 3).noneMatch(this::wraps)) {
      return null;
    }
    try {
      return new PeriodicBox(
          cell.origin(),
          IntStream.range(0, 3).mapToDouble(a -> wraps(a) ? e[a][a] : 0).toArray(),
          new double[] {slope(e[1][0], e[1][1]), slope(e[2][0], e[2][2]), slope(e[2][1], e[2][2])});
    } catch (IllegalArgumentException invalid) {
      throw new InputException(file, "has BOX BOUNDS that enclose nothing", invalid);
    }
  }

  private static double slope(double tilt, double length) {
    return tilt == 0 ? 0 : tilt / length;
  }
}
