package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.onlydense.io.InputException;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.measure.Condition;
import org.onlydense.plugin.measure.DesignList;
import org.onlydense.plugin.measure.DesignRequest;
import org.onlydense.plugin.measure.Failure;
import org.onlydense.plugin.measure.StudyQuantities;
import org.onlydense.plugin.model.Failures;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.rom.Attachments;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.design.LatinHypercube;
import org.onlydense.rom.design.Ranges;
import org.onlydense.rom.design.Suggestions;
import org.onlydense.rom.limit.NextShots;

/** {@code onlydense suggest}. */
public final class SuggestCommand implements Command {
  private static final int COUNT = 4;

  /**
   * Runs for each parameter in a first study: half the usual ten, as more can be suggested later.
   */
  private static final int PER_PARAMETER = 5;

  @Override
  public Help help() {
    return new Help(
        "suggest",
        "[MODEL]",
        "Name the next designs to simulate, or a first set from ranges alone",
        "suggest shield.odm --count 4");
  }

  @Override
  public Options options() {
    return DesignArguments.addTo(
            new Options()
                .addOption(
                    Arguments.option(
                        "count", "N", "how many (default: 4, or 5 for each range of a first set)")))
        .addOption(
            Arguments.option(
                "fails",
                "CONDITION",
                "narrow the limit at which this becomes true, as limit finds it"))
        .addOption(Arguments.option("seed", "N", "another seed gives other, equally good designs"))
        .addOption(Arguments.flag("json", "print a JSON study (default: as the study was given)"))
        .addOption(Arguments.flag("csv", "print a CSV study"));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.refuseBoth("json", "csv");
    if (arguments.integer("count", 1).orElse(1) > Suggestions.MOST) {
      throw new UsageException("--count takes at most " + Suggestions.MOST);
    }
    int seed = arguments.integer("seed", 0).orElse(0);
    Optional<DesignRequest> request = DesignArguments.request(arguments);
    Optional<Condition> fails = DesignArguments.condition(arguments, "fails");
    if (fails.isPresent()) {
      arguments.refuse(List.of("minimize", "maximize"), "does not go with --fails");
    }
    boolean aimed = request.isPresent() || fails.isPresent();
    if (!aimed && arguments.has("time")) {
      throw new UsageException("--time goes with --minimize or --maximize, or with --fails");
    }
    if (arguments.operands().isEmpty()) {
      if (aimed || !arguments.has("range")) {
        throw new UsageException(
            "missing MODEL; a first set needs --range NAME=LOW:HIGH, and no objective");
      }
      console.out().print(first(arguments, seed).text(arguments.has("csv")));
      return 0;
    }
    Path file = ModelArguments.file(arguments);
    Model model = Model.read(file);
    StudyQuantities study = DesignArguments.study(arguments, file, model);
    Ranges ranges = DesignArguments.ranges(arguments, study.named(), study.ranges());
    if (ranges.dimensions() == 0) {
      throw new UsageException("every parameter is fixed, so there is no design to choose");
    }
    int count = arguments.integer("count", 1).orElse(COUNT);
    var suggestions =
        new Suggestions(
            Study.of(model)
                .orElseThrow(
                    () -> new InputException(file, "holds no regression; fit the study again"))
                .regression(),
            DesignPoint.matrix(model.designs()),
            ranges,
            seed,
            Failures.of(model));
    List<double[]> designs;
    if (fails.isPresent()) {
      Failure failure = study.failure(fails.get());
      failure.warnings().forEach(console::warn);
      designs =
          NextShots.of(
              failure.boundary(),
              ranges,
              List.of(DesignPoint.matrix(model.designs())),
              Failures.of(model),
              count,
              seed);
    } else if (request.isPresent()) {
      designs = suggestions.mostPromising(request.get().goal(study), count);
      study.warnings(request.get().names(study)).forEach(console::warn);
    } else {
      designs = suggestions.mostInformative(count);
    }
    Attachments stored = Attachments.of(model);
    boolean wasCsv = stored.has("studyFormat") && stored.text("studyFormat").equals("csv");
    if (designs.size() < count) {
      console.warn(
          "the ranges hold only %d designs that are not yet simulated".formatted(designs.size()));
    }
    var list =
        new DesignList(study.named(), designs, model.runs().size() + Failures.leftOut(model) + 1);
    console.out().print(list.text(arguments.has("csv") || (wasCsv && !arguments.has("json"))));
    console.note("Simulate these, add them to the study with their inputs, and fit it again.");
    return 0;
  }

  private static DesignList first(Arguments arguments, int seed) {
    Parameters parameters = DesignArguments.parameters(arguments);
    double[] unset = new double[parameters.columns().size()];
    Ranges ranges = DesignArguments.ranges(arguments, parameters, new Ranges(unset, unset));
    if (arguments.has("param") || ranges.dimensions() < parameters.all().size()) {
      throw new UsageException("a study's parameters must vary, so a first set takes no --param");
    }
    int count = arguments.integer("count", 2).orElse(PER_PARAMETER * ranges.dimensions());
    return new DesignList(parameters, LatinHypercube.of(ranges, count, seed), 1);
  }
}
