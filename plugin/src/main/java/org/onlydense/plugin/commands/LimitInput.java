package org.onlydense.plugin.commands;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;
import org.onlydense.io.InputException;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.limit.ShotTable;
import org.onlydense.plugin.measure.Condition;
import org.onlydense.plugin.measure.Failure;
import org.onlydense.plugin.measure.StudyQuantities;
import org.onlydense.plugin.measure.Sum;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.limit.Boundary;

/**
 * The shots that {@code limit} is given: a study's runs, or the rows of a table.
 *
 * @param units for each parameter, or empty
 */
record LimitInput(Failure failure, Parameters parameters, Ranges ranges, List<String> units) {
  static LimitInput ofModel(Arguments arguments, Path file, Condition fails) {
    arguments.refuse(List.of("residual"), "is for a table; a model has its own");
    StudyQuantities study = DesignArguments.study(arguments, file, Model.read(file));
    return new LimitInput(
        study.failure(fails),
        study.named(),
        study.ranges(),
        Collections.nCopies(study.parameters().size(), ""));
  }

  /**
   * A column that was measured after the shot would give the outcome away, so only those that are
   * named count.
   */
  static LimitInput ofTable(Arguments arguments, Path file, Condition fails) {
    List<String> names =
        Stream.of(arguments.all("find"), arguments.all("over"), DesignArguments.names(arguments))
            .flatMap(List::stream)
            .distinct()
            .toList();
    ShotTable table =
        ShotTable.open(file, Stream.concat(Stream.of(fails.name()), names.stream()).toList());
    Optional<String> residual =
        arguments.text("residual").or(table::residual).filter(name -> !name.equals("none"));
    // The same columns give the same fit, whichever of them is searched.
    List<String> parameters =
        names.stream().sorted(Comparator.comparingInt(table.columns()::indexOf)).toList();
    if (parameters.contains(fails.name())) {
      throw new UsageException(fails.name() + " is the outcome, so it cannot be a parameter too");
    }
    ShotTable.Reading reading =
        table.read(
            parameters,
            parameters.stream().map(name -> Sum.parse(name, List.of(name))).toList(),
            new double[parameters.size()],
            fails,
            residual);
    List<String> warnings = new ArrayList<>(reading.warnings());
    List<String> spare =
        table.varied().stream()
            .filter(
                name ->
                    !parameters.contains(name)
                        && !name.equals(fails.name())
                        && !residual.equals(Optional.of(name)))
            .toList();
    if (!spare.isEmpty()) {
      warnings.add(
          "%s: shots that differ in %s are pooled; give --param for each of those that affects the outcome"
              .formatted(file, String.join(", ", spare)));
    }
    try {
      return new LimitInput(
          Failure.of(Boundary.fit(reading.shots()), warnings),
          Parameters.of(parameters, name -> List.of()),
          Ranges.around(reading.shots().designs()),
          parameters.stream().map(table::unit).toList());
    } catch (DataException e) {
      throw new InputException(file, String.valueOf(e.getMessage()), e);
    }
  }
}
