package org.onlydense.workflow.limit;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.design.Ranges;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Sum;
import org.onlydense.workflow.text.NumberText;

/**
 * Reads the real shots of {@code limit --tests} in the terms of the curve that they are laid over.
 */
public final class LimitTests {
  private static final Pattern OUTCOME = Pattern.compile("(?i).*(perforat|fail).*");

  /** Tests that are all this many times larger or smaller than every shot are in another unit. */
  static final double OTHER_UNIT = 5;

  private LimitTests() {}

  /**
   * Reads them.
   *
   * @param mapped parameters as sums of the table's columns
   * @param fails which of them failed; null to go by the curve's condition
   */
  public static ShotTable.Reading read(
      Path file,
      Map<String, String> mapped,
      @Nullable Condition fails,
      List<String> holds,
      LimitCurve curve,
      Progress progress) {
    Ranges known = Ranges.around(curve.shots().designs());
    List<String> names = curve.shots().parameters();
    if (!names.containsAll(mapped.keySet())) {
      throw new DataException(
          "--tests-param takes a name from %s, not %s".formatted(names, mapped.keySet()));
    }
    Optional<Condition> given = Optional.ofNullable(fails);
    Stream<String> inSums =
        mapped.values().stream()
            .flatMap(text -> Sum.parse(text, List.of()).weights().keySet().stream());
    ShotTable table =
        alike(
            ShotTable.open(
                file,
                Stream.of(
                        Stream.of(given.orElse(curve.fails()).name()),
                        names.stream(),
                        inSums,
                        curve.group().keySet().stream())
                    .flatMap(words -> words)
                    .toList()),
            curve.group());
    List<Sum> sums = new ArrayList<>();
    for (int p = 0; p < names.size(); p++) {
      String name = names.get(p);
      if (mapped.containsKey(name) || table.columns().contains(name)) {
        sums.add(Sum.parse(mapped.getOrDefault(name, name), table.columns()));
      } else if (p == curve.find()
          || p == curve.over()
          || (curve.family() != null && name.equals(curve.family().name()))) {
        throw new InputException(
            table.file(),
            "has no column '%s'; name its own with --tests-param %1$s=FACTOR*COLUMN"
                .formatted(name));
      } else {
        sums.add(new Sum(name, Map.of()));
        if (!name.equals(DesignPoint.SPACING)) {
          progress.warn(
              "%s has no column '%s', so every test is taken to have %s"
                  .formatted(table.file(), name, NumberText.brief(curve.design()[p])));
        }
      }
      String unit = curve.labels().unit(name);
      if (!mapped.containsKey(name)
          && !unit.isEmpty()
          && !table.unit(name).isEmpty()
          && !unit.equals(table.unit(name))) {
        throw otherUnit(
            table, name, "is in %s and the curve in %s".formatted(table.unit(name), unit));
      }
    }
    ShotTable.Reading reading =
        table.read(
            names,
            sums,
            curve.design(),
            given.orElseGet(() -> outcome(table, curve.fails())),
            holds,
            Optional.empty());
    Ranges own = Ranges.around(reading.shots().designs());
    for (int p = 0; p < names.size(); p++) {
      if (!mapped.containsKey(names.get(p))
          && known.lower()[p] > 0
          && (own.lower()[p] > OTHER_UNIT * known.upper()[p]
              || OTHER_UNIT * own.upper()[p] < known.lower()[p])) {
        throw otherUnit(
            table,
            names.get(p),
            "seems to be in another unit than the shots', which run from %s to %s"
                .formatted(NumberText.brief(known.lower()[p]), NumberText.brief(known.upper()[p])));
      }
    }
    reading.warnings().forEach(progress::warn);
    return reading;
  }

  /** Tests of another alloy say nothing of this one's curve. */
  private static ShotTable alike(ShotTable table, Map<String, String> group) {
    Map<String, String> stated = new LinkedHashMap<>(group);
    stated.keySet().retainAll(table.columns());
    return table.where(stated);
  }

  private static InputException otherUnit(ShotTable table, String name, String why) {
    return new InputException(
        table.file(),
        "'%s' %s; convert it with --tests-param %1$s=FACTOR*%1$s".formatted(name, why));
  }

  /** A laboratory has no {@code body1}, so one column that is named like an outcome serves. */
  private static Condition outcome(ShotTable table, Condition fails) {
    List<String> likely =
        table.columns().stream()
            .filter(OUTCOME.asMatchPredicate())
            .filter(name -> !name.matches("(?i)(no|un).*"))
            .toList();
    if (table.columns().contains(fails.name())) {
      return fails;
    }
    if (likely.size() != 1 || fails.operator().startsWith("<") || fails.isEquality()) {
      throw new InputException(
          table.file(),
          "has no column '%s'; say which tests failed with --tests-fails CONDITION"
              .formatted(fails.name()));
    }
    return new Condition(likely.get(0), ">", "");
  }
}
