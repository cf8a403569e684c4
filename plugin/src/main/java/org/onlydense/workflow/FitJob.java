package org.onlydense.workflow;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.io.DirectoryLock;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Backtest;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.measure.MeasureOptions.FragmentRule;
import org.onlydense.workflow.export.Exporter;
import org.onlydense.workflow.export.ForecastPlayback;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.ProjectionPlayback;
import org.onlydense.workflow.export.RunPlayback;
import org.onlydense.workflow.measure.SimulationPlayback;
import org.onlydense.workflow.model.FitInput;
import org.onlydense.workflow.model.Gaps;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.output.Outputs;
import org.onlydense.workflow.report.Pictures;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.Reporter;
import org.onlydense.workflow.study.ChangingFields;
import org.onlydense.workflow.study.FitInputs;
import org.onlydense.workflow.study.StudyOptions;

/** Fits a model and saves it, resuming from a checkpoint beside it if there is one. */
final class FitJob {
  private static final Duration CHECKPOINT_INTERVAL = Duration.ofSeconds(20);

  private final long started = System.nanoTime();
  private final FitRequest request;
  private final Job job;
  private final Outputs outputs;
  private final Path file;

  FitJob(FitRequest request, Job job) {
    this.request = request;
    this.job = job;
    outputs =
        new Outputs(
            Stream.concat(request.inputs.stream(), request.others.stream()).toList(),
            request.overwrite);
    file = request.file;
  }

  FitResult run() throws IOException {
    if (!Model.isNamed(file.toString())) {
      throw new DataException("--out must name a file that ends in .odm, not " + file);
    }
    request.options.chooseDevice(job);
    List<String> fields =
        request.changing && request.fields.isEmpty()
            ? ChangingFields.of(request.inputs, request.reading, job)
            : request.fields;
    // Who asks for bounds may delete the run, so no frame can go unchecked.
    ReadOptions reading =
        request.options.hasBounds()
            ? request.reading.withAllChecked()
            : Job.checked(request.reading, request.fields);
    try (FitInput input =
        FitInputs.open(
            request.inputs,
            new StudyOptions(reading, fields, request.measuring, request.trustRuns),
            job)) {
      outputs.checkModel(file, input, request.options, job);
      FitRequest.Exports exports = request.exports;
      if (exports != null) {
        return withExports(input, exports);
      }
      Model model = fit(input);
      return new FitResult(model, job.report(reporter(model)), null, List.of(), job.remarks());
    }
  }

  private Model fit(FitInput input) throws IOException {
    Path folder = Objects.requireNonNull(file.toAbsolutePath().getParent());
    if (!Files.isWritable(Files.createDirectories(folder))) {
      throw new IOException(folder + ": permission denied");
    }
    FitOptions options =
        request
            .options
            .scratch(Objects.requireNonNullElse(request.scratch, folder))
            .checkpoint(Outputs.checkpoint(file), CHECKPOINT_INTERVAL)
            .alreadySpent(elapsed());
    Model fitted;
    try {
      fitted = input.fit(options, job);
    } finally {
      // Whatever else went wrong, a file that changed is the cause to name.
      input.requireUnchanged();
    }
    fitted
        .backtest()
        .flatMap(Backtest::betterBaseline)
        .ifPresent(name -> job.warn("in its backtest the forecast lost to " + name));
    Model model = fitted.reported(elapsed(), job.naming(fitted).remarks().warnings());
    outputs.checkModel(file, input, options, job);
    model.write(file);
    Files.deleteIfExists(Outputs.checkpoint(file));
    return model;
  }

  private Reporter reporter(Model model) {
    return new Reporter(model, file).happened(Happenings.of(model, file));
  }

  private Duration elapsed() {
    return Duration.ofNanos(System.nanoTime() - started);
  }

  private FitResult withExports(FitInput input, FitRequest.Exports exports) throws IOException {
    // The writers open first, so that an unusable folder is refused before a long fit.
    Outputs.Document state = outputs.document(file.resolveSibling(FitResult.STATE));
    try (DirectoryLock unused = DirectoryLock.acquire(file.resolveSibling(""));
        SeriesWriter reconstructed =
            outputs.predicted(file.resolveSibling("reconstructed"), exports.format());
        SeriesWriter predicted =
            outputs.predicted(file.resolveSibling("forecast"), exports.format());
        SeriesWriter original =
            outputs.predicted(file.resolveSibling("original-copy"), exports.format());
        SeriesWriter modes = outputs.predicted(file.resolveSibling("modes"), exports.format())) {
      Model model = fit(input);
      ModelAtPoints view = ModelAtPoints.of(model);
      FragmentRule rule = exports.fragments() ? model.measureOptions().fragments() : null;
      Run truth = input.first(model);
      History past = model.runs().get(0).history();
      var onward = ForecastPlayback.of(view, 0, new double[0]);
      double[] later =
          ForecastTimes.until(
              past.end(), ForecastTimes.defaultEnd(past, past), exports.every() * past.interval());
      ForecastPlayback forecast =
          onward.withTimes(ForecastTimes.beforeImpact(onward, later, false, job));
      double end = forecast.end();
      String which = model.parameters().isEmpty() ? "" : "past the end of run 1: ";
      forecast.warnings(end).forEach(warning -> job.warn(which + warning));
      double[] times = thinned(truth.times(), exports.every());
      List<Path> series =
          List.of(
              new Exporter(reconstructed, false, rule, job)
                  .write("reconstruction", ProjectionPlayback.ofFitted(view, truth, times)),
              new Exporter(predicted, false, rule, job).write("forecast", forecast),
              new Exporter(modes, job).modes(view));
      Predicate<String> modelled =
          name -> model.fields().stream().anyMatch(field -> field.name().equals(name));
      Path copy =
          ViewScene.write(
              original,
              new SimulationPlayback(view.particles(), model.fields(), withGaps(model, truth)),
              times,
              modelled,
              job);
      state.write(ViewScene.ofFit(model, copy, series.get(0), series.get(1)).state());
      Report report =
          job.report(
              reporter(model)
                  .drift(forecast.drift(end))
                  .comparison(view, truth, RunPlayback.of(view, 0)));
      Pictures pictures = Pictures.of(report, view, truth, (j, frame) -> past.coefficients()[j]);
      return new FitResult(model, report, pictures, series, job.remarks());
    }
  }

  private static double[] thinned(double[] times, int every) {
    return IntStream.range(0, times.length)
        .filter(j -> j % every == 0 || j == times.length - 1)
        .mapToDouble(j -> times[j])
        .toArray();
  }

  /** Takes out the values that stood in for those that the files lack. */
  private static Run withGaps(Model model, Run run) {
    Gaps gaps = Gaps.of(model, 0).orElseGet(Gaps::new);
    return Run.of(
        run.name(),
        run.times(),
        j -> {
          Snapshot frame = run.frames().apply(j);
          List<float[]> values = frame.values().stream().map(float[]::clone).toList();
          IntStream.range(0, values.size())
              .forEach(f -> gaps.restore(j, model.fields().get(f), values.get(f)));
          return new Snapshot(values, frame.absent());
        });
  }
}
