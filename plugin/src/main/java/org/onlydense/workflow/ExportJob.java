package org.onlydense.workflow;

import java.io.IOException;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.io.SeriesWriter;
import org.onlydense.rom.Encoder;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.measure.MeasureOptions.FragmentRule;
import org.onlydense.workflow.export.Exporter;
import org.onlydense.workflow.export.ForecastTimes;
import org.onlydense.workflow.export.ModeFrames;
import org.onlydense.workflow.export.ModeShares;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.ProjectionPlayback;
import org.onlydense.workflow.export.RequestedTimes;
import org.onlydense.workflow.export.RunPlayback;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Observation;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.output.Outputs;
import org.onlydense.workflow.study.Designs;
import org.onlydense.workflow.study.ObservedDesign;
import org.onlydense.workflow.text.NumberText;

/** Writes a model's frames or modes. */
record ExportJob(FramesRequest request, Model model, Job job) {
  FramesResult modes() throws IOException {
    try (SeriesWriter writer = writer()) {
      Outputs.Document shares = outputs().document(request.folder.resolve("shares.csv"));
      Outputs.Document coefficients =
          outputs().document(request.folder.resolve("coefficients.csv"));
      Path index =
          new Exporter(writer, job).modes(elsewhere().orElseGet(() -> ModelAtPoints.of(model)));
      shares.write(new ModeShares(model).sharesCsv());
      coefficients.write(new ModeShares(model).coefficientsCsv());
      return FramesResult.of(index, ModeFrames.count(model), job);
    }
  }

  FramesResult frames() throws IOException {
    if (request.design != null) {
      throw new DataException("a design is predicted and not exported");
    }
    if (request.until != null && request.from != null) {
      throw new DataException(
          "--until does not go with --from; forecast --from continues another run");
    }
    try (SeriesWriter writer = writer();
        ParticleRun source = source()) {
      Optional<ModelAtPoints> elsewhere = elsewhere();
      Observed from = request.from;
      Playback playback;
      if (source == null || from == null) {
        int run = Designs.index(model, request.run);
        FittedRun fitted = model.runs().get(run);
        if (model.runs().size() > 1) {
          job.naming(model)
              .note(
                  "reconstructing %s; --run chooses another of the %d"
                      .formatted(fitted.name(), model.runs().size()));
        }
        Function<double[], ModelPlayback> play =
            times ->
                elsewhere.isPresent()
                    ? new RunPlayback(elsewhere.get(), run, times)
                    : Designs.run(model, run, times);
        double[] own = fitted.history().times();
        playback =
            play.apply(
                request.until == null
                    ? inside(own)
                    : ForecastTimes.series(
                        play.apply(own), request.times, request.until, request.extrapolate, job));
      } else {
        Observation observed = ObservedDesign.observe(model, source, job);
        Encoder encoder = from.encoder(observed.view());
        playback =
            new ProjectionPlayback(
                observed,
                elsewhere.orElse(observed.view()),
                inside(observed.run().times()),
                (j, frame) -> encoder.encode(frame));
      }
      return FramesResult.of(
          write(writer, "reconstruction", playback), playback.times().length, job);
    }
  }

  /** Returns the wanted times, or all; one that is a frame's time up to rounding becomes exact. */
  private double[] inside(double[] known) {
    return request.times.length == 0
        ? known
        : RequestedTimes.inside(
            request.times,
            known,
            RequestedTimes.STRICT,
            "; use forecast, or --until, for later times");
  }

  SeriesWriter writer() throws IOException {
    return outputs().predicted(request.folder, request.format);
  }

  private Outputs outputs() {
    return new Outputs(request.inputs(), request.overwrite);
  }

  /** Opens the run that the frames come from, if there is one. */
  @Nullable ParticleRun source() {
    Observed from = request.from;
    if (from != null && request.run != null) {
      throw new DataException("give --from or --run, not both");
    }
    return from == null ? null : job.open(from.input(), from.reading(), model);
  }

  /** Returns the model at the points that were asked for, if any were. */
  Optional<ModelAtPoints> elsewhere() {
    if (request.at == null) {
      return Optional.empty();
    }
    try (ParticleRun points = ParticleRun.examine(request.at, ReadOptions.defaults())) {
      Particles particles = Particles.of(points).withCells(points.cells(job::warn));

      double outside = model.body().shareOutside(particles.body());
      if (outside > 0) {
        job.warn(
            "%s%% of the points of %s lie outside the fitted body, where the model knows nothing"
                .formatted(NumberText.rounded(100 * outside, 2), points.source()));
      }
      return Optional.of(ModelAtPoints.at(model, particles));
    }
  }

  Path write(SeriesWriter writer, String what, Playback playback) throws IOException {
    FragmentRule rule =
        request.fragments == null
            ? null
            : request.fragments.apply(model.measureOptions()).fragments();
    return new Exporter(writer, request.strain, rule, job).write(what, playback);
  }
}
