package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.measure.DesignRequest;
import org.onlydense.plugin.measure.OptimumReport;
import org.onlydense.plugin.measure.StudyQuantities;
import org.onlydense.plugin.model.Failures;
import org.onlydense.rom.Model;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Optimizer;
import org.onlydense.rom.design.Ranges;

/** {@code onlydense optimize}. */
public final class OptimizeCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "optimize",
        "MODEL --minimize|--maximize NAME",
        "Find a study's best design under limits",
        "optimize shield.odm --minimize thickness --limit \"body2.speed<=2400\" --param speed=3000"
            + " --param radius=0.0025");
  }

  @Override
  public Options options() {
    return DesignArguments.addTo(new Options())
        .addOption(
            Arguments.option(
                "confidence",
                "P",
                "the probability with which each limit must hold (default: 0.5; 0.9 if one is an outcome)"))
        .addOption(Arguments.flag("json", "print the answer as JSON"));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path file = ModelArguments.file(arguments);
    DesignRequest request =
        DesignArguments.request(arguments)
            .orElseThrow(() -> new UsageException("missing --minimize NAME or --maximize NAME"));
    Optional<Double> asked = DesignArguments.confidence(arguments);
    Model model = Model.read(file);
    StudyQuantities study = DesignArguments.study(arguments, file, model);
    Ranges ranges = DesignArguments.ranges(arguments, study.named(), study.ranges());
    Goal goal = request.goal(study);
    // A shield that holds every second time is no answer.
    double confidence = asked.orElse(request.limitsOutcome(study) ? 0.9 : 0.5);
    DesignArguments.outside(model.parameters(), ranges, study.ranges()).forEach(console::warn);
    List<String> warnings = new ArrayList<>(study.warnings(request.names(study)));
    Optimizer.Optimum optimum = Optimizer.search(goal, ranges, confidence);
    warnings.addAll(Failures.warnings(model, optimum.design()));
    warnings.forEach(console::warn);
    var report =
        new OptimumReport(
            study, request, ranges, confidence, optimum, arguments.operands().get(0), warnings);
    if (!optimum.feasible()) {
      console.warn("no design in the ranges meets the limits; the answer is the nearest miss");
    }
    console.out().print(arguments.has("json") ? report.json() : report.text());
    return 0;
  }
}
