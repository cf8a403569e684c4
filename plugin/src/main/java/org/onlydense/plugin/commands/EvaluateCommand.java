package org.onlydense.plugin.commands;

import java.io.IOException;
import java.util.List;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.report.ReportHtml;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.plugin.report.Summary;
import org.onlydense.workflow.EvaluateRequest;
import org.onlydense.workflow.EvaluateResult;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.output.Outputs;
import org.onlydense.workflow.report.Pictures;
import org.onlydense.workflow.report.Report;

/** {@code onlydense evaluate}. */
public final class EvaluateCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "evaluate",
        "MODEL INPUT",
        "Score a model on a run, and check whether it can replace the files",
        "evaluate model.odm other/run.pvd --out scores");
  }

  @Override
  public boolean alwaysRuns() {
    return true;
  }

  @Override
  public Options options() {
    return ModelArguments.encoding(
        new Options()
            .addOption(
                Arguments.flag(
                    "strict",
                    "exit with 0 only if the model holds every frame and array, exactly or within a bound"))
            .addOption(OutputOptions.overwrite())
            .addOption(Arguments.flag("json", "print the report as JSON"))
            .addOption(
                Arguments.option("out", "DIR", "also write report.json and report.html there")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    List<String> operands = arguments.operands("MODEL", "INPUT");
    List<Outputs.Document> files =
        OutputOptions.documents(arguments, List.of("report.json", "report.html"));
    EvaluateResult found =
        Workflow.evaluate(
            new EvaluateRequest(
                arguments.path(operands.get(0)),
                ModelArguments.observed(arguments, operands.get(1)),
                arguments.has("strict"),
                !files.isEmpty()),
            console);
    Report report = found.report();
    boolean json = arguments.has("json");
    console
        .out()
        .print(
            json
                ? ReportJson.of(report) + "\n"
                : found.scored() ? Summary.of(report) : Summary.ofDeletion(report));
    if (!files.isEmpty()) {
      files.get(0).write(ReportJson.of(report) + "\n");
      Pictures pictures = found.pictures();
      if (pictures == null) {
        // The page of an earlier evaluation would seem to be this one's.
        files.get(1).delete();
      } else {
        files.get(1).write(ReportHtml.of(report, pictures));
      }
      if (!json) {
        console
            .out()
            .println(
                "\nReport: "
                    + (pictures == null ? "" : files.get(1).file() + ", with its figures in ")
                    + files.get(0).file());
      }
    }
    if (found.failure() != null) {
      console.say("onlydense: " + found.failure());
      return 1;
    }
    return 0;
  }
}
