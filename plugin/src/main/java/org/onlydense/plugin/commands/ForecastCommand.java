package org.onlydense.plugin.commands;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Optional;
import org.apache.commons.cli.Options;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.SeriesWriter;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Command;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.export.ForecastPlayback;
import org.onlydense.plugin.export.ForecastTimes;
import org.onlydense.plugin.export.ModelPlayback;
import org.onlydense.plugin.export.RequestedTimes;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.model.Observation;
import org.onlydense.plugin.model.Parameters;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.plugin.report.StudySection;
import org.onlydense.plugin.report.Summary;
import org.onlydense.plugin.study.DesignPlayback;
import org.onlydense.plugin.study.ObservedDesign;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;

/** {@code onlydense forecast}. */
public final class ForecastCommand implements Command {

  @Override
  public Help help() {
    return new Help(
        "forecast",
        "MODEL --out DIR",
        "Predict past the end of a run, or a run never simulated",
        "forecast model.odm --out later --until 8e-6");
  }

  @Override
  public Options options() {
    return ModelArguments.encoding(
        ModelArguments.frames(ModelArguments.out(new Options()))
            .addOption(
                Arguments.option(
                    "until", "T", "the last time (default: a quarter of the run further)"))
            .addOption(
                Arguments.option(
                    "param", "NAME=VALUE", "a parameter of a study; repeat for several"))
            .addOption(
                Arguments.option("from", "INPUT", "continue from the last frame of this run")));
  }

  @Override
  public int run(Arguments arguments, Console console) throws IOException {
    arguments.refuseBoth("until", "times");
    Path file = ModelArguments.file(arguments);
    Model model = Model.read(file);
    DesignPoint design =
        arguments.has("param")
            ? DesignArguments.design(arguments, model, console)
            : DesignPoint.NONE;
    if (!design.isEmpty() && arguments.has("run")) {
      throw new UsageException(
          "give --param for each of " + Parameters.of(model).names() + ", and no --run");
    }
    try (ParticleRun source = ModelArguments.from(arguments, model, console)) {

      Study study = Study.of(model).orElse(null);
      if (study != null && (source != null || !design.isEmpty())) {
        DesignPlayback playback =
            new DesignForecast(arguments, console, model, study).playback(design, source);
        try (SeriesWriter writer = ModelArguments.writer(arguments)) {
          Path index = write(arguments, playback, writer, console);
          console.out().println(StudySection.summary(model));
          playback.side().ifPresent(side -> side.sentences().forEach(console.out()::println));
          console.out().println(index);
        }
        return 0;
      }
      if (study != null && study.isMorphed()) {
        console.note("The run is continued on the study's common shape.");
      }

      Optional<ModelAtPoints> elsewhere = ModelArguments.at(arguments, model, console);
      try (SeriesWriter writer = ModelArguments.writer(arguments)) {
        ForecastPlayback start =
            source == null
                ? fromModel(arguments, elsewhere.orElseGet(() -> ModelAtPoints.of(model)), design)
                : fromRun(arguments, Observation.of(model, source, design), elsewhere, console);
        double[] times = times(arguments, model, start.past(), source != null || design.isEmpty());
        ForecastPlayback playback = start.withTimes(times);
        Path index = write(arguments, playback, writer, console);
        var report = new ReportJson(model, file).drift(playback.drift(playback.end()).orElse(null));
        console.out().println(Summary.ofForecast(report.tree()));
        console.out().println(index);
      }
    }
    return 0;
  }

  /** Writes a forecast, warns of the reasons not to trust it, and returns its index. */
  private static Path write(
      Arguments arguments, ModelPlayback playback, SeriesWriter writer, Console console)
      throws IOException {
    Model model = playback.model();
    Path index =
        ModelArguments.exporter(arguments, model, writer, console).write("forecast", playback);
    playback.warnings(playback.end()).forEach(console::warn);
    model.report().warnings().forEach(warning -> console.warn("at the fit, " + warning));
    return index;
  }

  private static ForecastPlayback fromModel(
      Arguments arguments, ModelAtPoints view, DesignPoint design) {
    if (!design.isEmpty()) {
      return ForecastPlayback.of(
          view, view.decoder().forecast(design.coordinates()), new double[0]);
    }
    Model model = view.model();
    if (model.runs().size() > 1 && !arguments.has("run")) {
      String param =
          model.parameters().isEmpty()
              ? ""
              : "--param " + Parameters.of(model).names().get(0) + "=VALUE, ";
      throw new UsageException(
          "the model has several runs; give " + param + "--from INPUT or --run N");
    }
    return ForecastPlayback.of(view, ModelArguments.run(arguments, model), new double[0]);
  }

  private static ForecastPlayback fromRun(
      Arguments arguments,
      Observation observed,
      Optional<ModelAtPoints> elsewhere,
      Console console) {
    ModelAtPoints view = observed.view();
    Run run = observed.run();
    Forecast forecast =
        view.decoder().forecast(run, ModelArguments.encoder(arguments, view), console);
    if (run.parameters().length < forecast.past().parameters().length) {
      ObservedDesign.noteEstimate(view.model(), forecast.past().parameters(), console);
    }
    return ForecastPlayback.of(
        elsewhere.orElse(view),
        elsewhere.map(other -> other.decoder().forecast(forecast)).orElse(forecast),
        new double[0],
        view.particles().body(),
        run.frames().apply(run.times().length - 1).absent());
  }

  /** Returns the times to write. Unless {@code past} was simulated, its times are included. */
  private static double[] times(Arguments arguments, Model model, History past, boolean simulated) {
    if (arguments.has("times")) {
      return RequestedTimes.toStart(ModelArguments.times(arguments), past.end());
    }

    History fitted = model.runs().get(0).history();
    Optional<Double> until = arguments.number("until");
    if (model.runs().size() > 1 && until.isEmpty()) {
      double from = past.end() + (simulated ? fitted.interval() / 2 : 0);
      double[] rest =
          Arrays.stream(model.decoder().timesNear(past.parameters()))
              .filter(t -> t >= from)
              .toArray();
      if (rest.length > 0) {
        return rest;
      }
    }
    double interval = ForecastTimes.interval(past, fitted);
    double[] later =
        ForecastTimes.until(
            past.end(), until.orElse(ForecastTimes.defaultEnd(past, fitted)), interval);
    return simulated ? later : Vectors.join(past.times(), later);
  }
}
