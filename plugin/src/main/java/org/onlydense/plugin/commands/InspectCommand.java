package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.report.AnswerText;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.plugin.report.RunText;
import org.onlydense.rom.Model;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.RunSummary;
import org.onlydense.workflow.study.StudyFile;

/** {@code onlydense inspect}: says how a run's files are understood, or what a model holds. */
public final class InspectCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "inspect",
        "INPUT|MODEL",
        "Show what a run, a model or the runs of a study hold.",
        "inspect examples/impact/run.pvd");
  }

  @Override
  public boolean alwaysRuns() {
    return true;
  }

  @Override
  public Options options() {
    return InputOptions.addTo(
        new Options()
            .addOption(Arguments.flag("json", "print one JSON object"))
            .addOption(FitCommand.tables()));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    String input = arguments.operands("INPUT or MODEL").get(0);
    boolean json = arguments.has("json");
    if (StudyFile.isStudy(arguments.path(input))) {
      List<String> runs = new ArrayList<>();
      for (String run :
          StudyFile.examine(arguments.path(input).toAbsolutePath(), console).inputs()) {
        runs.add(
            (json || !Model.isNamed(run) ? "" : "Model       " + run + "\n")
                + describe(arguments, run, json));
      }
      console
          .out()
          .println(
              json
                  ? "{\"runs\": [\n" + String.join(",\n", runs) + "\n]}"
                  : String.join("\n\n", runs));
    } else {
      console.out().println(describe(arguments, input, json));
    }
    return 0;
  }

  private static String describe(Arguments arguments, String input, boolean json)
      throws IOException {
    if (Model.isNamed(input)) {
      Report report = Workflow.describeModel(arguments.path(input));
      String file = arguments.path(input).toString();
      List<String> runs = report.runs().stream().map(Report.Input::input).toList();
      return json
          ? ReportJson.of(report)
          : AnswerText.of(
                  report, file, step -> step.at(file, runs, List.of()), arguments.has("tables"))
              .stripTrailing();
    }
    RunSummary run =
        Workflow.describeRun(arguments.path(input).toString(), InputOptions.parse(arguments));
    return json ? ReportJson.of(run) : new RunText(run).text();
  }
}
