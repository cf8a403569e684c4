package org.onlydense.workflow.limit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.onlydense.io.InputException;
import org.onlydense.rom.limit.Grouping;
import org.onlydense.rom.limit.Shots;
import org.onlydense.rom.math.Least;
import org.onlydense.workflow.model.Parameters;

/**
 * The shots of a table, apart for each value of a column that changes their limit.
 *
 * @param pooled the other columns in which the shots differ
 */
public record ShotGroups(List<Group> groups, List<String> pooled) {
  /** More limits than this are no answer. */
  private static final int MOST = 12;

  private static final int FEW = 4;

  /**
   * A column that leaves no more than this share of the outcomes open was filled in after the shot.
   */
  private static final double GIVEN_AWAY = 0.05;

  /** Some shots, and the value that they have in each column that sets them apart. */
  public record Group(Map<String, String> values, Shots shots) {}

  /** Returns the values of a group as a phrase. */
  public static String label(Map<String, String> values) {
    return values.entrySet().stream()
        .map(each -> each.getKey() + " = " + each.getValue())
        .collect(Collectors.joining(", "));
  }

  /** One of the spare columns, with a cell for each shot. */
  private record Column(String name, boolean numeric, List<String> cells, Shots shots) {
    Collection<int[]> parts(int[] among) {
      return IntStream.of(among)
          .boxed()
          .collect(
              Collectors.groupingBy(
                  shot -> Parameters.key(cells.get(shot)), TreeMap::new, Collectors.toList()))
          .values()
          .stream()
          .map(part -> part.stream().mapToInt(shot -> shot).toArray())
          .toList();
    }

    /** Tells whether it sorts the shots into series, and is no label, remark or result. */
    boolean sorts(int[] among) {
      Collection<int[]> parts = parts(among);
      List<Shots> mixed =
          parts.stream()
              .filter(part -> !cells.get(part[0]).equals(ShotTable.BLANK))
              .map(shots::select)
              .filter(Shots::isMixed)
              .toList();
      int open =
          mixed.stream()
              .mapToInt(part -> Math.min(part.failures(), part.size() - part.failures()))
              .sum();
      // A measured depth or count has mixed outcomes only at its few values near the limit.
      return parts.size() > 1
          && 3 * parts.size() <= among.length
          && open > GIVEN_AWAY * among.length
          && (!numeric
              || (mixed.size() > 1
                  && 2 * mixed.stream().mapToInt(Shots::size).sum() > among.length));
    }

    /** Tells whether it looks like merged cells, each over a series of its own. */
    boolean headsBlocks(int[] all) {
      List<String> filled = new ArrayList<>(cells);
      for (int k = 1; k < filled.size(); k++) {
        filled.set(k, cells.get(k).equals(ShotTable.BLANK) ? filled.get(k - 1) : cells.get(k));
      }
      var whole = new Column(name, numeric, filled, shots);
      return !filled.contains(ShotTable.BLANK)
          && 2 * Collections.frequency(cells, ShotTable.BLANK) > cells.size()
          && whole.sorts(all)
          && whole.difference(all) > 0;
    }

    /**
     * A few names that each have shots on both sides are series of their own, however alike they
     * look.
     */
    double difference(int[] among) {
      Collection<int[]> parts = parts(among);
      if (!numeric
          && parts.size() <= FEW
          && parts.stream()
              .allMatch(
                  part ->
                      !cells.get(part[0]).equals(ShotTable.BLANK)
                          && shots.select(part).isMixed())) {
        return Double.POSITIVE_INFINITY;
      }
      List<String> keys =
          IntStream.of(among).mapToObj(shot -> Parameters.key(cells.get(shot))).toList();
      List<String> distinct = keys.stream().distinct().toList();
      return Grouping.difference(
          shots.select(among), keys.stream().mapToInt(distinct::indexOf).toArray());
    }
  }

  /**
   * Sorts the shots that were read from a table.
   *
   * @param spare the columns that are neither parameters nor outcomes
   */
  public static ShotGroups of(ShotTable table, ShotTable.Reading reading, List<String> spare) {
    Shots shots = reading.shots();
    int[] all = IntStream.range(0, shots.size()).toArray();
    List<Column> columns =
        spare.stream()
            .map(name -> new Column(name, table.isNumeric(name), table.cells(name, reading), shots))
            .filter(column -> column.cells.stream().distinct().count() > 1)
            .toList();
    for (Column column : columns) {
      if (column.headsBlocks(all)) {
        throw new InputException(
            table.file(),
            "'%s' is given only at the head of each block of rows; fill it in every row, or pass --ignore %1$s"
                .formatted(column.name));
      }
    }
    List<Group> groups = split(shots, all, Map.of(), columns);
    Set<String> splitting =
        groups.stream()
            .flatMap(group -> group.values.keySet().stream())
            .collect(Collectors.toCollection(LinkedHashSet::new));
    if (groups.size() > MOST) {
      throw new InputException(
          table.file(),
          "shots that differ in %s have different limits; hold each with --param, or --ignore one that was noted after the shot"
              .formatted(String.join(", ", splitting)));
    }
    return new ShotGroups(
        groups,
        columns.stream()
            .filter(
                column -> !splitting.contains(column.name) && (column.numeric || column.sorts(all)))
            .map(Column::name)
            .toList());
  }

  private static List<Group> split(
      Shots shots, int[] among, Map<String, String> values, List<Column> columns) {
    List<Column> sorting = columns.stream().filter(column -> column.sorts(among)).toList();
    double[] differences =
        sorting.stream().mapToDouble(column -> column.difference(among)).toArray();
    if (Arrays.stream(differences).noneMatch(difference -> difference > 0)) {
      return List.of(new Group(values, shots.select(among).sorted()));
    }
    Column column = sorting.get(Least.index(differences.length, k -> -differences[k]));
    List<Group> groups = new ArrayList<>();
    for (int[] part : column.parts(among)) {
      Map<String, String> own = new LinkedHashMap<>(values);
      own.put(column.name, column.cells.get(part[0]));
      groups.addAll(split(shots, part, own, columns));
    }
    return groups;
  }
}
