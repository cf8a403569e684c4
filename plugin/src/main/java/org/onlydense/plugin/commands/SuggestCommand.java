package org.onlydense.plugin.commands;

import java.io.IOException;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.report.DesignList;
import org.onlydense.workflow.Scope;
import org.onlydense.workflow.SuggestRequest;
import org.onlydense.workflow.SuggestResult;
import org.onlydense.workflow.Workflow;

/** {@code onlydense suggest}. */
public final class SuggestCommand implements Command {

  @Override
  public Help help() {
    return new Help(
        "suggest",
        "[STUDY|MODEL]",
        "Name the next designs to simulate, or a first set from ranges alone",
        "suggest shield.odm --count 4");
  }

  @Override
  public Options options() {
    Options options =
        DesignArguments.addTo(
                new Options()
                    .addOption(
                        Arguments.option(
                            "count",
                            "N",
                            "how many (default: 4, or 5 for each range of a first set)")))
            .addOption(
                Arguments.option(
                    "fails",
                    "CONDITION",
                    "narrow the limit at which this becomes true, as limit finds it"))
            .addOption(
                Arguments.option("seed", "N", "another seed gives other, equally good designs"))
            .addOption(
                Arguments.flag("json", "print a JSON study (default: as the study was given)"))
            .addOption(Arguments.flag("csv", "print a CSV study"));
    return StudyArguments.addTo(options);
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.refuseBoth("json", "csv");
    Scope scope = DesignArguments.scope(arguments);
    boolean first = arguments.operands().isEmpty();
    SuggestRequest request =
        first
            ? SuggestRequest.firstSet(scope)
            : SuggestRequest.of(StudyArguments.source(arguments, "MODEL or STUDY"), scope);
    arguments.integer("count", 1).ifPresent(request::count);
    arguments.integer("seed", 0).ifPresent(request::seed);
    arguments.text("fails").ifPresent(request::fails);
    DesignArguments.aim(arguments).ifPresent(request::aim);
    DesignArguments.confidence(arguments).ifPresent(request::confidence);
    SuggestResult designs = Workflow.suggest(request, console);
    var list = new DesignList(designs);
    console
        .out()
        .print(
            arguments.has("csv") || (designs.tabular() && !arguments.has("json"))
                ? list.csv()
                : list.json());
    if (!first) {
      console.say("Simulate these, add them to the study with their inputs, and ask again.");
    }
    return 0;
  }
}
