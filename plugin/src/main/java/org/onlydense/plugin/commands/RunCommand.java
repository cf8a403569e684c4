package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.IntStream;
import org.apache.commons.cli.Options;
import org.onlydense.io.DirectoryLock;
import org.onlydense.io.SeriesWriter;
import org.onlydense.io.WriteOptions;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Shell;
import org.onlydense.plugin.export.Exporter;
import org.onlydense.plugin.export.ForecastPlayback;
import org.onlydense.plugin.export.ForecastTimes;
import org.onlydense.plugin.export.Playback;
import org.onlydense.plugin.export.ProjectionPlayback;
import org.onlydense.plugin.export.RunPlayback;
import org.onlydense.plugin.model.FitInput;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.output.Outputs;
import org.onlydense.plugin.report.ReportHtml;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.plugin.report.Summary;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.History;

/** {@code onlydense run}: the whole job. */
public final class RunCommand implements Command {
  @Override
  public Help help() {
    return new Help(
        "run",
        "INPUT --out DIR",
        "Fit a model, then write its report, reconstruction, forecast and modes",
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
        .addOptions(FitArguments.options());
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    Path out = arguments.requiredPath("out");
    var settings = new FitArguments(arguments);
    WriteOptions format = OutputOptions.parse(arguments);
    int every = arguments.integer("export-every", 1).orElse(1);
    Outputs outputs = OutputOptions.outputs(arguments);
    Outputs.Document figures = outputs.document(out.resolve("report.json"));
    Outputs.Document page = outputs.document(out.resolve("report.html"));
    try (FitInput input = settings.open(console)) {
      // The writers open first, so that an unusable folder is refused before a long fit.
      try (DirectoryLock unused = DirectoryLock.acquire(out);
          SeriesWriter reconstructed = outputs.predicted(out.resolve("reconstructed"), format);
          SeriesWriter predicted = outputs.predicted(out.resolve("forecast"), format);
          SeriesWriter modes = outputs.predicted(out.resolve("modes"), format)) {
        Path file = out.resolve("model.odm");
        Model model = settings.fit(input, file, console);
        ModelAtPoints view = ModelAtPoints.of(model);
        var report = new ReportJson(model, file);
        Run truth = input.first(model);
        History history = model.runs().get(0).history();
        BiFunction<Integer, Snapshot, double[][]> fitted = (j, frame) -> history.coefficients()[j];
        var projection = ProjectionPlayback.ofFitted(view, truth, thinned(truth.times(), every));
        List<Path> series =
            List.of(
                ModelArguments.exporter(arguments, model, reconstructed, console)
                    .write("reconstruction", projection),
                ModelArguments.exporter(arguments, model, predicted, console)
                    .write("forecast", forecast(view, every, report, console)),
                new Exporter(modes, console).modes(view));
        report.comparison(view, truth, RunPlayback.of(view, 0));
        figures.write(report.text() + "\n");
        page.write(ReportHtml.of(report.tree(), view, truth, fitted));
        console.out().print(Summary.of(report.tree()));
        console.out().println("\nOpen in ParaView:");
        series.forEach(index -> console.out().println("  " + index));
        console
            .out()
            .println(
                "Or the model itself, at any time:\n  onlydense view "
                    + Shell.quoted(out.toString()));
        console.out().println("Model: " + file);
        console.out().println("Report: " + page.file() + ", with its figures in " + figures.file());
      }
    }
    return 0;
  }

  /** Returns the first run's forecast, and adds its warnings and drift to the report. */
  private static Playback forecast(
      ModelAtPoints view, int every, ReportJson report, Console console) {
    History past = view.model().runs().get(0).history();
    double end = ForecastTimes.defaultEnd(past, past);
    var playback =
        ForecastPlayback.of(view, 0, ForecastTimes.until(past.end(), end, every * past.interval()));
    String which = view.model().parameters().isEmpty() ? "" : "past the end of run 1: ";
    List<String> warnings = playback.warnings(end).stream().map(which::concat).toList();
    warnings.forEach(console::warn);
    report.warnings(warnings).drift(playback.drift(end).orElse(null));
    return playback;
  }

  private static double[] thinned(double[] times, int every) {
    return IntStream.range(0, times.length)
        .filter(j -> j % every == 0 || j == times.length - 1)
        .mapToDouble(j -> times[j])
        .toArray();
  }
}
