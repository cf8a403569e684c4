package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.report.LimitReport;
import org.onlydense.plugin.report.ReportHtml;
import org.onlydense.rom.data.PathNames;
import org.onlydense.workflow.LimitRequest;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.output.Outputs;

/** {@code onlydense limit}. */
public final class LimitCommand implements Command {

  @Override
  public Help help() {
    return new Help(
        "limit",
        "STUDY|MODEL|SHOTS.csv --fails CONDITION --find NAME",
        "Find where a shield fails: its ballistic limit, or the whole curve",
        "limit plate.odm --fails body1.perforated --find diameter --over speed --param thickness=0.003 --out curve");
  }

  @Override
  public Options options() {
    Options options =
        new Options()
            .addOption(
                Arguments.option(
                    "fails",
                    "CONDITION",
                    "a yes/no quantity or column, or a comparison such as \"plane1.mass>0\""))
            .addOption(
                Arguments.option("find", "NAME", "the parameter along which to find the change"))
            .addOption(
                Arguments.option(
                    "over",
                    "NAME",
                    "a second parameter, for a curve; twice, for a family of curves"))
            .addOption(
                Arguments.option(
                    "reference", "CURVE.csv", "another limit curve, to draw and to compare with"))
            .addOption(
                Arguments.option(
                    "param",
                    "NAME=VALUE",
                    "hold another parameter; of a table, only columns that are named count"))
            .addOption(
                Arguments.option(
                    "range",
                    "NAME=LOW:HIGH",
                    "of --find or --over (default: that of the shots); for a family also A,B,C"))
            .addOption(
                Arguments.option(
                    "confidence",
                    "P",
                    "the probability that an interval holds the limit (default: 0.9)"))
            .addOption(
                Arguments.option(
                    "residual",
                    "COLUMN",
                    "of a table: the residual speeds (default: a column named so), or none"))
            .addOption(
                Arguments.option(
                    "holds",
                    "WORD,...",
                    "of a table, with --fails COLUMN=WORD,...: the words of shots that held"))
            .addOption(
                Arguments.option(
                    "ignore", "COLUMN,...", "of a table: columns that never set shots apart"))
            .addOption(
                Arguments.option(
                    "tests", "SHOTS.csv", "real shots to score and to lay over the curve"))
            .addOption(
                Arguments.option(
                    "tests-fails",
                    "CONDITION",
                    "which tests failed, if their column has another name"))
            .addOption(
                Arguments.option(
                    "tests-param",
                    "NAME=SUM",
                    "a parameter in the tests' columns, as in diameter=0.01*d_cm"))
            .addOption(DesignArguments.spacing())
            .addOption(DesignArguments.extrapolate())
            .addOption(
                Arguments.option(
                    "time", "T", "of a study: when quantities are taken (default: the end)"))
            .addOption(OutputOptions.overwrite())
            .addOption(Arguments.flag("json", "print the answer as JSON"))
            .addOption(
                Arguments.option("out", "DIR", "also write limit.html, limit.csv and limit.json"));
    return StudyArguments.addTo(options);
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path input = arguments.path(arguments.operands("MODEL or TABLE.csv").get(0));
    LimitRequest request =
        LimitRequest.of(
                StudyArguments.source(arguments, "MODEL or TABLE.csv"),
                arguments
                    .text("fails")
                    .orElseThrow(
                        () ->
                            new UsageException(
                                "missing --fails CONDITION, such as body1.perforated")),
                arguments.text("find").orElseThrow(() -> new UsageException("missing --find NAME")))
            .scope(DesignArguments.scope(arguments))
            .extrapolate(arguments.has("extrapolate"))
            .testsParams(DesignArguments.pairs(arguments, "tests-param"));
    request.holds(arguments.list("holds")).ignore(arguments.list("ignore"));
    request.over(arguments.all("over").toArray(String[]::new));
    arguments.text("reference").map(arguments::path).ifPresent(request::reference);
    arguments.text("residual").ifPresent(request::residual);
    arguments.text("tests").map(arguments::path).ifPresent(request::tests);
    arguments.text("tests-fails").ifPresent(request::testsFails);
    DesignArguments.confidence(arguments).ifPresent(request::confidence);
    List<Outputs.Document> files =
        OutputOptions.documents(arguments, List.of("limit.csv", "limit.json", "limit.html"));
    var report = new LimitReport(Workflow.limit(request, console));
    if (!files.isEmpty()) {
      files.get(0).write(report.csv());
      files.get(1).write(report.json());
      files
          .get(2)
          .write(
              ReportHtml.of(
                  PathNames.of(List.of(input.toString())).shorten(input.toString()), report));
      console.say(
          "Wrote limit.html, limit.csv and limit.json in " + OutputOptions.folder(arguments));
    }
    console.out().print(arguments.has("json") ? report.json() : report.text());
    return 0;
  }
}
