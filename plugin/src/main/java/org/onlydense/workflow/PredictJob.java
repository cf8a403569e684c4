package org.onlydense.workflow;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.SeriesWriter;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.Vectors;
import org.onlydense.workflow.export.ForecastPlayback;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.RequestedTimes;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Observation;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.Reporter;
import org.onlydense.workflow.study.DesignParticles;
import org.onlydense.workflow.study.DesignPlayback;
import org.onlydense.workflow.study.Designs;
import org.onlydense.workflow.study.ObservedDesign;

/** Writes the forecast of a run, or a design of a study. */
final class PredictJob {
  private final FramesRequest request;
  private final Model model;
  private final Job job;
  private final ExportJob export;

  PredictJob(FramesRequest request, Model model, Job job) {
    this.request = request;
    this.model = model;
    this.job = job.naming(model);
    export = new ExportJob(request, model, job);
  }

  FramesResult run() throws IOException {
    if (request.until != null && request.times.length > 0) {
      throw new DataException("give --until or --times, not both");
    }
    DesignPoint design =
        request.design == null
            ? DesignPoint.NONE
            : request.design.design(model, request.extrapolate, job);
    if (!design.isEmpty() && request.run != null) {
      throw new DataException(
          "give --param for each of " + Parameters.of(model).designed() + ", and no --run");
    }
    try (SeriesWriter writer = export.writer();
        ParticleRun source = export.source()) {
      Study study = Study.of(model).orElse(null);
      boolean designed = study != null && (source != null || !design.isEmpty());
      ModelPlayback playback =
          study != null && designed ? design(study, design, source) : forecast(design, source);
      Path index = export.write(writer, "forecast", playback);
      playback.warnings(playback.end()).forEach(job::warn);
      model.report().warnings().forEach(warning -> job.warn("at the fit, " + warning));
      Report report =
          job.report(new Reporter(model, request.model).drift(playback.drift(playback.end())));
      return new FramesResult(
          index,
          playback.times().length,
          report,
          designed,
          playback.side().orElse(null),
          job.remarks());
    }
  }

  /** Predicts a design; without its parameters, they are estimated from the run that has begun. */
  private DesignPlayback design(Study study, DesignPoint given, @Nullable ParticleRun source) {
    Observed from = request.from;
    // A study goes on from the particles themselves, so how frames are encoded cannot matter.
    if (from != null && (from.points() != null || from.projection() != null)) {
      if (study.isMorphed()) {
        throw new DataException(
            "--points and --projection do not apply to a study of different shapes");
      }
      job.note("--points and --projection do not change a study's prediction");
    }
    ObservedDesign observed =
        source == null ? null : ObservedDesign.of(model, study, source, given, job);
    DesignPlayback playback =
        observed != null && request.at == null
            ? observed.continued()
            : Designs.predict(
                model,
                study,
                observed == null ? given : observed.prediction().design().point(),
                DesignParticles.read(request.at),
                String.valueOf(request.at),
                job);
    return playback.withTimes(times(playback.times(), observed));
  }

  /**
   * Returns the times to write, which by default are the design's own that are not yet simulated.
   */
  private double[] times(double[] own, @Nullable ObservedDesign observed) {
    double start = observed == null ? own[0] : observed.end();
    if (request.times.length > 0) {
      double[] wanted = RequestedTimes.toStart(request.times, start);
      if (wanted[0] < start) {
        throw new DataException("time " + wanted[0] + " is before the forecast's start, " + start);
      }
      return wanted;
    }
    double duration = own[own.length - 1] - own[0];
    double interval = duration / (own.length - 1);
    double[] rest =
        Arrays.stream(own).filter(t -> observed == null || t >= start + interval / 2).toArray();
    if (request.until == null && rest.length > 0) {
      return rest;
    }
    double[] later =
        ForecastTimes.until(
            start, Objects.requireNonNullElse(request.until, start + duration / 4), interval);
    return observed == null ? Vectors.join(new double[] {start}, later) : later;
  }

  private ForecastPlayback forecast(DesignPoint design, @Nullable ParticleRun source) {
    if (Study.of(model).filter(Study::isMorphed).isPresent()) {
      job.note("the run is continued on the study's common shape");
    }
    Optional<ModelAtPoints> elsewhere = export.elsewhere();
    Observed from = request.from;
    ForecastPlayback start =
        source == null || from == null
            ? fromModel(elsewhere.orElseGet(() -> ModelAtPoints.of(model)), design)
            : fromRun(from, Observation.of(model, source, design), elsewhere);
    double[] times = times(start.past(), source != null || design.isEmpty());
    return start.withTimes(
        request.extrapolate
            ? times
            : ForecastTimes.beforeImpact(start, times, request.times.length > 0, job));
  }

  private ForecastPlayback fromModel(ModelAtPoints view, DesignPoint design) {
    if (!design.isEmpty()) {
      return ForecastPlayback.of(
          view, view.decoder().forecast(design.coordinates()), new double[0]);
    }
    return ForecastPlayback.of(
        view, Designs.chosen(model, request.run, "--from INPUT or "), new double[0]);
  }

  private ForecastPlayback fromRun(
      Observed from, Observation observed, Optional<ModelAtPoints> elsewhere) {
    ModelAtPoints view = observed.view();
    Run run = observed.run();
    Forecast forecast = view.decoder().forecast(run, from.encoder(view), job);
    if (run.parameters().length < forecast.past().parameters().length) {
      ObservedDesign.noteEstimate(model, forecast.past().parameters(), job);
    }
    return ForecastPlayback.of(
        elsewhere.orElse(view),
        elsewhere.map(other -> other.decoder().forecast(forecast)).orElse(forecast),
        new double[0],
        view.particles().body(),
        run.frames().apply(run.times().length - 1).absent());
  }

  /** Returns the times to write. Unless {@code past} was simulated, its times are included. */
  private double[] times(History past, boolean simulated) {
    if (request.times.length > 0) {
      return RequestedTimes.toStart(request.times, past.end());
    }
    History fitted = model.runs().get(0).history();
    if (model.runs().size() > 1 && request.until == null) {
      double from = past.end() + (simulated ? fitted.interval() / 2 : 0);
      double[] rest =
          Arrays.stream(model.decoder().timesNear(past.parameters()))
              .filter(t -> t >= from)
              .toArray();
      if (rest.length > 0) {
        return rest;
      }
    }
    double end = Objects.requireNonNullElse(request.until, ForecastTimes.defaultEnd(past, fitted));
    double[] later = ForecastTimes.until(past.end(), end, ForecastTimes.interval(past, fitted));
    return simulated ? later : Vectors.join(past.times(), later);
  }
}
