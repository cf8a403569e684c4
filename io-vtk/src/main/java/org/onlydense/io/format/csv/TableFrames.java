package org.onlydense.io.format.csv;

import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.DataArray;
import org.onlydense.io.format.Columns;
import org.onlydense.io.format.Times;
import org.onlydense.io.names.ArrayNames;

/**
 * The frames of a table in which the particles recur.
 *
 * @param column the one that tells the frames apart, unless only the ids do
 * @param labels the frame of each row, as a time or a number
 * @param values the distinct labels, ascending
 */
record TableFrames(@Nullable DataArray column, double[] labels, double[] values) {
  private static final Pattern COUNTER =
      Pattern.compile(
          "(frame|step|timestep|iter|iteration|cycle|snap|snapshot|increment|dump|output)(id|no|nr|num|number|index)?");

  /** Columns with such names divide one frame. */
  private static final Pattern PART =
      Pattern.compile(
          ".*(mat|body|part|type|mk|object|block|zone|species|phase|fluid|rank|proc|layer|group).*");

  private static final Pattern FIRST_OF_VELOCITY =
      Pattern.compile("u|(u|v|vel|velocity)[x01]|x(v|vel|velocity)");

  boolean isTimed() {
    return column != null && Times.isTimeName(column.name());
  }

  int[] rows(int frame) {
    return IntStream.range(0, labels.length).filter(row -> labels[row] == values[frame]).toArray();
  }

  static Optional<TableFrames> find(List<DataArray> columns) {
    List<String> names = columns.stream().map(DataArray::name).toList();
    List<DataArray> axes =
        Columns.coordinates(names).stream().filter(c -> c >= 0).map(columns::get).toList();
    DataArray ids =
        columns.stream()
            .filter(column -> ArrayNames.isId(column.name()))
            .min(
                Comparator.comparingInt(
                    column -> ArrayNames.ID.indexOf(ArrayNames.plain(column.name()))))
            .orElse(null);
    List<DataArray> others =
        columns.stream()
            .filter(column -> column.tuples() > 0 && !axes.contains(column) && !column.equals(ids))
            .toList();
    // With distinct ids, such a column says when each particle was born.
    boolean once = ids != null && !recurs(ids);
    Optional<TableFrames> timed =
        by(others, column -> Times.isTimeName(column.name()))
            .filter(found -> found.values.length == 1 || !once)
            .reduce((a, b) -> b.values.length == 1 && a.values.length > 1 ? a : b);
    if (once || timed.filter(found -> found.values.length > 1).isPresent()) {
      return timed;
    }
    return by(others, column -> COUNTER.matcher(ArrayNames.plain(column.name())).matches())
        .filter(
            found ->
                found.values.length > 1
                    && (ids == null
                        ? Arrays.stream(found.values).allMatch(v -> v == Math.rint(v))
                            && (found.areEqual() || (ascends(found.labels) && found.overlap(axes)))
                        : found.areDistinctIn(ids)))
        .findFirst()
        .or(
            () ->
                Stream.concat(
                        by(others, column -> !isPart(column) && ascends(column.toDoubles())),
                        Stream.ofNullable(ids)
                            .filter(any -> others.stream().noneMatch(TableFrames::divides))
                            .map(TableFrames::byRepeats))
                    .filter(
                        found ->
                            found.values.length > 2
                                && (ids == null ? found.areEqual() : found.areDistinctIn(ids))
                                && found.overlap(axes))
                    .findFirst())
        .or(
            () ->
                by(others, column -> !isPart(column) && ascends(column.toDoubles()))
                    .filter(
                        found ->
                            found.values.length > 1
                                && found.areEqual()
                                && found.follow(axes, velocity(columns, axes.size())))
                    .findFirst())
        .or(() -> timed);
  }

  private static boolean isPart(DataArray column) {
    return PART.matcher(ArrayNames.plain(column.name())).matches();
  }

  /** Each body or process may number its particles anew. */
  private static boolean divides(DataArray column) {
    double[] values = column.toDoubles();
    return isPart(column) && ascends(values) && values[0] < values[values.length - 1];
  }

  private static Stream<TableFrames> by(List<DataArray> columns, Predicate<DataArray> test) {
    return columns.stream()
        .filter(test)
        .map(column -> of(column, Arrays.stream(column.toDoubles()).map(x -> x + 0.0).toArray()))
        .filter(
            found ->
                Arrays.stream(found.values).allMatch(Double::isFinite)
                    && found.values.length <= Math.max(1, found.labels.length / 2));
  }

  private static TableFrames of(@Nullable DataArray column, double[] labels) {
    double[] sorted = Arrays.stream(labels).sorted().toArray();
    return new TableFrames(
        column,
        labels,
        IntStream.range(0, sorted.length)
            .filter(i -> i == 0 || sorted[i] != sorted[i - 1])
            .mapToDouble(i -> sorted[i])
            .toArray());
  }

  /** Starts a frame wherever an id comes again. */
  private static TableFrames byRepeats(DataArray ids) {
    double[] labels = new double[ids.tuples()];
    Set<Long> seen = new HashSet<>();
    for (int row = 0, frame = 0; row < labels.length; row++) {
      if (!seen.add(ids.getLong(row))) {
        frame++;
        seen.clear();
        seen.add(ids.getLong(row));
      }
      labels[row] = frame;
    }
    return of(null, labels);
  }

  private static boolean recurs(DataArray ids) {
    long[] sorted = IntStream.range(0, ids.tuples()).mapToLong(ids::getLong).sorted().toArray();
    return IntStream.range(1, sorted.length).anyMatch(i -> sorted[i] == sorted[i - 1]);
  }

  private static boolean ascends(double[] values) {
    return IntStream.range(1, values.length).allMatch(i -> values[i] >= values[i - 1]);
  }

  private int frame(int row) {
    return Arrays.binarySearch(values, labels[row]);
  }

  private boolean areEqual() {
    int[] sizes = new int[values.length];
    IntStream.range(0, labels.length).forEach(row -> sizes[frame(row)]++);
    return IntStream.of(sizes).allMatch(size -> size == sizes[0]);
  }

  /**
   * Tells whether the frames hold each id about once; a few repeats are left for the matching to
   * name.
   */
  private boolean areDistinctIn(DataArray ids) {
    return areEqual()
        || 2
                * IntStream.range(0, labels.length)
                    .mapToObj(row -> List.of((long) frame(row), ids.getLong(row)))
                    .distinct()
                    .count()
            > labels.length;
  }

  /**
   * Tells whether each frame fills much of the space of the one before, as the layers of a lattice
   * do not.
   */
  private boolean overlap(List<DataArray> axes) {
    return values.length <= labels.length / 2
        && axes.stream()
            .allMatch(
                axis -> {
                  DoubleSummaryStatistics[] spans =
                      Stream.generate(DoubleSummaryStatistics::new)
                          .limit(values.length)
                          .toArray(DoubleSummaryStatistics[]::new);
                  IntStream.range(0, labels.length)
                      .forEach(row -> spans[frame(row)].accept(axis.getDouble(row)));
                  return IntStream.range(1, spans.length)
                      .allMatch(
                          f -> {
                            DoubleSummaryStatistics a = spans[f - 1];
                            DoubleSummaryStatistics b = spans[f];
                            return 3
                                    * (Math.min(a.getMax(), b.getMax())
                                        - Math.max(a.getMin(), b.getMin()))
                                >= Math.max(a.getMax(), b.getMax())
                                    - Math.min(a.getMin(), b.getMin());
                          });
                });
  }

  private static List<DataArray> velocity(List<DataArray> columns, int width) {
    return IntStream.rangeClosed(0, columns.size() - width)
        .filter(c -> FIRST_OF_VELOCITY.matcher(ArrayNames.plain(columns.get(c).name())).matches())
        .mapToObj(c -> columns.subList(c, c + width))
        .findFirst()
        .orElse(List.of());
  }

  /**
   * Tells whether the velocities carry the rows of the first frame to those of the second. They
   * must explain how the moves differ, since the layers of a lattice in flight are all one move
   * apart.
   */
  private boolean follow(List<DataArray> axes, List<DataArray> velocity) {
    int size = labels.length / values.length;
    double moves = 0;
    double speeds = 0;
    double product = 0;
    double common = 0;
    for (int c = 0; c < velocity.size(); c++) {
      double sum = 0;
      for (int row = 0; row < size; row++) {
        double move = axes.get(c).getDouble(size + row) - axes.get(c).getDouble(row);
        double speed = velocity.get(c).getDouble(size + row) + velocity.get(c).getDouble(row);
        sum += move;
        moves += move * move;
        speeds += speed * speed;
        product += move * speed;
      }
      common += sum * sum / size;
    }
    double spread = moves - common;
    return product > 0
        && spread > 1e-8 * moves
        && moves - product * product / speeds < 0.1 * spread;
  }
}
