package org.onlydense.plugin.study;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.plugin.export.ForecastPlayback;
import org.onlydense.plugin.export.ModelPlayback;
import org.onlydense.plugin.export.RunPlayback;
import org.onlydense.plugin.measure.Side;
import org.onlydense.plugin.model.ModelAtPoints;
import org.onlydense.plugin.model.Particles;
import org.onlydense.plugin.model.StoredParticles;
import org.onlydense.rom.Design;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.forecast.Forecast;

/** The designs of a study's model: those that were fitted, and those never simulated. */
public final class Designs {
  /**
   * Another lattice of the same design leaves a few boundary particles outside; more is another
   * design.
   */
  private static final double MOST_MISFIT = 0.05;

  private Designs() {}

  /**
   * Predicts a design. The result is a {@link DesignPlayback} unless the model is of format 1.
   *
   * @param at the design's own particles in its first frame, or null to predict those too
   * @param source what messages call those particles
   */
  public static ModelPlayback predict(
      Model model, DesignPoint design, @Nullable Particles at, String source) {
    Study study = Study.of(model).orElse(null);
    if (study != null) {
      return predict(model, study, design, at, source);
    }
    ModelAtPoints view = at == null ? ModelAtPoints.of(model) : ModelAtPoints.at(model, at);
    Forecast forecast = view.decoder().forecast(design.coordinates());
    double[] times =
        Arrays.stream(view.decoder().timesNear(design.coordinates()))
            .filter(t -> t >= forecast.past().end())
            .toArray();
    return ForecastPlayback.of(view, forecast, times);
  }

  /** Predicts a design of a model's study; messages call the particles {@code source}. */
  public static DesignPlayback predict(
      Model model, Study study, DesignPoint point, @Nullable Particles at, String source) {
    Design blended =
        study.predict(point, at == null ? null : label(model, study, at, source, point));
    Side side = Side.of(model, point).orElse(null);
    Design design =
        side == null ? blended : blended.among(side.runs(), side.speeds(), side.speed());
    return at == null
        ? play(model, study, design, side)
        : new DesignPlayback(model, design, side, at.normalizedLike(model), design.times());
  }

  /** Returns a fitted run, counted from 0, in its own shape. */
  public static ModelPlayback run(Model model, int run) {
    return run(model, run, model.runs().get(run).history().times());
  }

  /** Returns a fitted run in its own shape at some times. */
  public static ModelPlayback run(Model model, int run, double[] times) {
    return Study.of(model)
        .filter(Study::isMorphed)
        .<ModelPlayback>map(study -> play(model, study, study.run(run), null).withTimes(times))
        .orElseGet(() -> new RunPlayback(ModelAtPoints.of(model), run, times));
  }

  private static DesignPlayback play(Model model, Study study, Design design, @Nullable Side side) {
    Particles common = StoredParticles.of(model);
    return new DesignPlayback(
        model,
        design,
        side,
        study.isMorphed() ? DesignParticles.reshaped(common, design.body()) : common,
        design.times());
  }

  /** Returns particles with the labels of the model's bodies. */
  static Body label(Model model, Study study, Particles at, String source, DesignPoint point) {
    if (!study.isMorphed()) {
      return model.body().relabel(at.body());
    }
    BodyNames fitted = BodyNames.of(StoredParticles.of(model));
    // A lone frame without materials does not show its bodies; the predicted shape tells them.
    boolean unlabelled = at.body().parts() == 1 && !BodyNames.of(at).isNamed() && !point.isEmpty();
    Body body =
        unlabelled
            ? study.shape(point.coordinates()).relabel(at.body())
            : fitted.match(at, source, "the study");
    for (int part = 0; part < fitted.names().size(); part++) {
      int label = part;
      if (IntStream.range(0, body.size()).noneMatch(i -> body.label(i) == label)) {
        throw new InputException(
            source,
            "it has no particles where the study's '" + fitted.names().get(part) + "' should be");
      }
    }
    return body;
  }

  /** Returns what the model's bodies are called, by label. */
  public static List<String> bodies(Model model) {
    return BodyNames.of(StoredParticles.of(model)).names();
  }

  /**
   * Returns a warning for each body of a design's own particles that its parameters do not
   * describe.
   */
  public static List<String> shapeWarnings(Model model, Design design, String source) {
    List<String> names = bodies(model);
    double[] misfits = design.misfits();
    return IntStream.range(0, misfits.length)
        .filter(part -> misfits[part] > MOST_MISFIT)
        .mapToObj(
            part ->
                "%s: its '%s' is not the shape that these parameters give in the study: %d%% of one lies outside the other"
                    .formatted(source, names.get(part), Math.round(100 * misfits[part])))
        .toList();
  }
}
