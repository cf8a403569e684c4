package org.onlydense.workflow.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.IntPredicate;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.LevelFinder;
import org.onlydense.workflow.model.Levels;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.text.NumberText;

/**
 * Finds the levels of a study's runs, and the column of its table that tells them apart, if any.
 */
final class StudyLevels {
  private static final Pattern NAME =
      Pattern.compile(
          "(?i)(d[xp]|h|particle.?(spacing|size)|res(olution)?|level|refine.*|coarsen.*|fidelity|mesh|grid)([ _(\\[].*)?");

  /** A column and a spacing that differ by less than this share are alike. */
  private static final double ALIKE = 0.06;

  /** Rounding to whole particles changes a length by less than this factor. */
  private static final double RESIZED = 1.3;

  private final List<Map<Integer, LevelFinder.Size>> runs = new ArrayList<>();
  private int dimensions;

  void add(RunSketch run) {
    runs.add(run.sizes());
    dimensions = Math.max(dimensions, run.dimensions());
  }

  /** Returns the study with its levels. {@code parts} describes the bodies of a run. */
  StudyFile apply(StudyFile study, IntFunction<List<Levels.Part>> parts) {
    List<Integer> shared =
        runs.get(0).keySet().stream()
            .filter(label -> runs.stream().allMatch(run -> run.containsKey(label)))
            .toList();
    if (shared.isEmpty()) {
      return study;
    }
    double[] spacings =
        LevelFinder.spacings(
            runs.stream().map(run -> shared.stream().map(run::get).toList()).toList(),
            study.named().all().stream().map(each -> values(study, each)).toList());
    List<int[]> members =
        Arrays.stream(spacings)
            .distinct()
            .sorted()
            .mapToObj(
                spacing ->
                    IntStream.range(0, spacings.length)
                        .filter(r -> spacings[r] == spacing)
                        .toArray())
            .toList();
    Optional<Parameters.Parameter> own =
        study.named().all().stream()
            .filter(each -> givesLevels(each, values(study, each), spacings, members))
            .findFirst();
    Optional<Parameters.Parameter> number = own.filter(each -> !each.isChoice());
    double[] values = number.map(each -> values(study, each)).orElse(spacings);
    String name =
        number
            .map(Parameters.Parameter::name)
            .orElse(members.size() > 1 ? DesignPoint.SPACING : null);
    if (number.isEmpty() && name != null && study.named().names().contains(name)) {
      throw new DataException(
          "the study's %s is not in step with the spacings of its runs, which are %s; mend or remove that column"
              .formatted(name, Arrays.toString(spacings)));
    }
    if (IntStream.range(0, values.length)
        .allMatch(r -> Math.abs(values[r] / spacings[r] - 1) < ALIKE)) {
      // The study's own figures are rounder than the measured ones.
      members.forEach(level -> IntStream.of(level).forEach(r -> spacings[r] = values[level[0]]));
    }
    var levels =
        new Levels(
            name,
            dimensions,
            members.stream()
                .map(
                    level ->
                        new Levels.Level(
                            spacings[level[0]],
                            least(level),
                            values[level[0]],
                            level.length,
                            parts.apply(level[0])))
                .toList());
    return study.with(
        levels,
        own.filter(Parameters.Parameter::isChoice).map(Parameters.Parameter::name),
        spacings);
  }

  private static double[] values(StudyFile study, Parameters.Parameter each) {
    return study.designs().stream().mapToDouble(design -> each.get(design.coordinates())).toArray();
  }

  /**
   * A column that merely happens to change with the levels, such as a thickness, is a parameter
   * still.
   */
  private boolean givesLevels(
      Parameters.Parameter each, double[] values, double[] spacings, List<int[]> members) {
    boolean named =
        NAME.matcher(each.name()).matches()
            || each.choices().stream().anyMatch(choice -> choice.matches("(?i)coarse|fine"));
    if (members.size() == 1) {
      return named
          && Arrays.stream(values).allMatch(value -> Math.abs(value / spacings[0] - 1) < ALIKE);
    }
    double[] first = members.stream().mapToDouble(level -> values[level[0]]).toArray();
    boolean apart =
        Arrays.stream(first).distinct().count() == first.length
            && members.stream()
                .allMatch(
                    level ->
                        IntStream.of(level)
                            .allMatch(
                                r ->
                                    Math.abs(values[r] - values[level[0]])
                                        <= ALIKE * Math.abs(values[r])));
    // Whatever its name, a column is the spacing if it goes as that or as its inverse.
    IntPredicate goesAs =
        power ->
            IntStream.range(0, values.length)
                .allMatch(
                    r ->
                        values[r] > 0
                            && Math.abs(
                                    values[r]
                                            / values[0]
                                            / Math.pow(spacings[r] / spacings[0], power)
                                        - 1)
                                < ALIKE);
    return apart && (named || (IntStream.of(1, -1).anyMatch(goesAs) && !resizes(members)));
  }

  /**
   * Tells whether some length of a body sets the finest level apart from the coarsest, as a column
   * that is a size would.
   */
  private boolean resizes(List<int[]> members) {
    for (Map.Entry<Integer, LevelFinder.Size> body : runs.get(0).entrySet()) {
      for (int a = 0; a < body.getValue().extents().length; a++) {
        int axis = a;
        List<DoubleSummaryStatistics> ends =
            Stream.of(members.get(0), members.get(members.size() - 1))
                .map(
                    level ->
                        IntStream.of(level)
                            .mapToObj(r -> runs.get(r).get(body.getKey()))
                            .filter(size -> size != null && axis < size.extents().length)
                            .mapToDouble(size -> size.extents()[axis])
                            .summaryStatistics())
                .toList();
        if (ends.get(0).getMin() > RESIZED * ends.get(1).getMax()
            || ends.get(1).getMin() > RESIZED * ends.get(0).getMax()) {
          return true;
        }
      }
    }
    return false;
  }

  private double least(int[] level) {
    return Double.parseDouble(
        NumberText.rounded(
            IntStream.of(level)
                .mapToObj(runs::get)
                .flatMap(run -> run.values().stream())
                .mapToDouble(LevelFinder.Size::spacing)
                .min()
                .orElseThrow(),
            3));
  }
}
