package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.report.OptimumReport;
import org.onlydense.workflow.Aim;
import org.onlydense.workflow.OptimizeRequest;
import org.onlydense.workflow.Workflow;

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
    Aim aim =
        DesignArguments.aim(arguments)
            .orElseThrow(() -> new UsageException("missing --minimize NAME or --maximize NAME"));
    var request =
        new OptimizeRequest(
            file,
            aim,
            DesignArguments.scope(arguments),
            DesignArguments.confidence(arguments).orElse(null));
    var report =
        new OptimumReport(Workflow.optimize(request, console), arguments.operands().get(0));
    console.out().print(arguments.has("json") ? report.json() : report.text());
    return 0;
  }
}
