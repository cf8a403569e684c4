package org.onlydense.plugin.commands;

import java.io.IOException;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.report.OptimumReport;
import org.onlydense.workflow.Aim;
import org.onlydense.workflow.OptimizeRequest;
import org.onlydense.workflow.OptimizeResult;
import org.onlydense.workflow.StudySource;
import org.onlydense.workflow.Workflow;

/** {@code onlydense optimize}. */
public final class OptimizeCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "optimize",
        "STUDY|MODEL --minimize|--maximize NAME",
        "Find a study's best design under limits",
        "optimize shield.odm --minimize thickness --limit \"body2.speed<=2400\" --against speed=2000:3000"
            + " --param radius=0.0025");
  }

  @Override
  public Options options() {
    Options options =
        DesignArguments.addTo(new Options())
            .addOption(DesignArguments.extrapolate())
            .addOption(Arguments.flag("json", "print the answer as JSON"));
    return StudyArguments.addTo(options);
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    StudySource study = StudyArguments.source(arguments, "MODEL or STUDY");
    Aim aim =
        DesignArguments.aim(arguments)
            .orElseThrow(() -> new UsageException("missing --minimize NAME or --maximize NAME"));
    OptimizeRequest request =
        OptimizeRequest.of(study, aim)
            .scope(DesignArguments.scope(arguments))
            .extrapolate(arguments.has("extrapolate"));
    DesignArguments.confidence(arguments).ifPresent(request::confidence);
    OptimizeResult found = Workflow.optimize(request, console);
    var report = new OptimumReport(found, arguments.operands().get(0));
    console.out().print(arguments.has("json") ? report.json() : report.text());
    return found.feasible() ? 0 : 1;
  }
}
