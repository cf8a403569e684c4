package org.onlydense.plugin.commands;

import java.io.IOException;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Collectors;
import org.apache.commons.cli.Options;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.plugin.report.ReportHtml;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.workflow.FitRequest;
import org.onlydense.workflow.FitResult;
import org.onlydense.workflow.Workflow;
import org.onlydense.workflow.output.Outputs;

/** {@code onlydense run}: the whole job. */
public final class RunCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "run",
        "INPUT --out DIR",
        "Fit every field that changes; write the report, series and a ParaView state",
        "run examples/impact/run.pvd --out out");
  }

  @Override
  public Options options() {
    return ModelArguments.fragments(
            OutputOptions.addTo(
                new Options()
                    .addOption(Arguments.option("out", "DIR", "the folder for everything"))))
        .addOption(
            Arguments.option("export-every", "N", "write only every N-th frame of the series"))
        .addOption(FitCommand.tables())
        .addOptions(FitArguments.options());
  }

  @Override
  public void prepare(Arguments arguments) {
    new FitArguments(arguments).chooseDevice();
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path out = arguments.requiredPath("out");
    Path file = out.resolve("model.odm");
    FitRequest request =
        new FitArguments(arguments)
            .request(file)
            .changingFields()
            .exports(
                new FitRequest.Exports(
                    OutputOptions.parse(arguments),
                    arguments.integer("export-every", 1).orElse(1),
                    arguments.has("fragments")));
    List<Outputs.Document> files =
        OutputOptions.documents(arguments, List.of("report.json", "report.html"));
    FitResult fitted = Workflow.fit(request, console);
    files.get(0).write(ReportJson.of(fitted.report()) + "\n");
    files.get(1).write(ReportHtml.of(fitted.report(), Objects.requireNonNull(fitted.pictures())));
    PrintStream text = console.out();
    text.print(FitCommand.answer(arguments, fitted.report(), file));
    text.println("Report: " + files.get(1).file() + ", with its figures in " + files.get(0).file());
    text.println(
        "ParaView: File > Load State "
            + out.resolve(FitResult.STATE)
            + ", or onlydense view "
            + Shell.quoted(out.toString()));
    text.println(
        "Series: "
            + fitted.series().stream().map(Path::toString).collect(Collectors.joining(", ")));
    return 0;
  }
}
