package org.onlydense.plugin.commands;

import java.util.Arrays;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.ParticleRun;
import org.onlydense.plugin.cli.Arguments;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.UsageException;
import org.onlydense.plugin.export.ForecastTimes;
import org.onlydense.plugin.export.RequestedTimes;
import org.onlydense.plugin.study.DesignParticles;
import org.onlydense.plugin.study.DesignPlayback;
import org.onlydense.plugin.study.Designs;
import org.onlydense.plugin.study.ObservedDesign;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.math.Vectors;

/** The part of {@code onlydense forecast} that predicts a design of a study. */
record DesignForecast(Arguments arguments, Console console, Model model, Study study) {

  /**
   * Returns the prediction at the times to write.
   *
   * @param given the parameters, or none to estimate them from {@code source}
   * @param source a run of the design that has begun, or null
   */
  DesignPlayback playback(DesignPoint given, @Nullable ParticleRun source) {
    checkEncoding();
    ObservedDesign observed =
        source == null ? null : ObservedDesign.of(model, study, source, given, console);
    DesignPlayback playback;
    if (observed == null || arguments.has("at")) {
      playback = predict(observed == null ? given : observed.prediction().design().point());
    } else {
      playback = observed.continued();
    }
    return playback.withTimes(times(playback.times(), observed));
  }

  /** A study goes on from the particles themselves, so how frames are encoded cannot matter. */
  private void checkEncoding() {
    if (arguments.has("points") || arguments.has("projection")) {
      if (study.isMorphed()) {
        throw new UsageException(
            "--points and --projection do not apply to a study of different shapes");
      }
      console.note("note: --points and --projection do not change a study's prediction");
    }
  }

  private DesignPlayback predict(DesignPoint design) {
    if (!arguments.has("at")) {
      return Designs.predict(model, study, design, null, "");
    }
    String at = arguments.requiredPath("at").toString();
    try (ParticleRun points = ModelArguments.openAt(arguments)) {

      DesignPlayback playback =
          Designs.predict(model, study, design, DesignParticles.inFileOrder(points), at);
      Designs.shapeWarnings(model, playback.design(), at).forEach(console::warn);
      return playback;
    }
  }

  /**
   * Returns the times to write, which by default are the design's own that are not yet simulated.
   */
  private double[] times(double[] own, @Nullable ObservedDesign observed) {
    double start = observed == null ? own[0] : observed.end();
    if (arguments.has("times")) {
      double[] wanted = RequestedTimes.toStart(ModelArguments.times(arguments), start);
      if (wanted[0] < start) {
        throw new UsageException("time " + wanted[0] + " is before the forecast's start, " + start);
      }
      return wanted;
    }
    double duration = own[own.length - 1] - own[0];
    double interval = duration / (own.length - 1);
    double[] rest =
        Arrays.stream(own).filter(t -> observed == null || t >= start + interval / 2).toArray();
    Optional<Double> until = arguments.number("until");
    if (until.isEmpty() && rest.length > 0) {
      return rest;
    }
    double[] later = ForecastTimes.until(start, until.orElse(start + duration / 4), interval);
    return observed == null ? Vectors.join(new double[] {start}, later) : later;
  }
}
