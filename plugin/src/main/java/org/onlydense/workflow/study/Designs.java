package org.onlydense.workflow.study;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.io.InputException;
import org.onlydense.rom.Design;
import org.onlydense.rom.Model;
import org.onlydense.rom.Study;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.workflow.export.ForecastPlayback;
import org.onlydense.workflow.export.ModelPlayback;
import org.onlydense.workflow.export.RunPlayback;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Parameters;
import org.onlydense.workflow.model.Particles;
import org.onlydense.workflow.model.StoredParticles;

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
      Model model, DesignPoint design, @Nullable Particles at, String source, Progress progress) {
    Study study = Study.of(model).orElse(null);
    if (study != null) {
      return predict(model, study, design, at, source, progress);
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
      Model model,
      Study study,
      DesignPoint point,
      @Nullable Particles at,
      String source,
      Progress progress) {
    Design design =
        study.predict(point, at == null ? null : label(model, study, at, source, point));
    if (at == null) {
      return play(model, study, design);
    }
    List<String> doubts = new ArrayList<>();
    double[] misfits = design.misfits();
    for (int part = 0; part < misfits.length; part++) {
      if (misfits[part] > MOST_MISFIT) {
        doubts.add(
            "%s: its '%s' is not the shape that these parameters give in the study: %d%% of one lies outside the other"
                .formatted(source, bodies(model).get(part), Math.round(100 * misfits[part])));
      }
    }
    doubts.forEach(progress::warn);
    return new DesignPlayback(model, design, doubts, at.normalizedLike(model), design.times());
  }

  /** Returns the index of a run that is counted from 1; for null, that of the first. */
  public static int index(Model model, @Nullable Integer run) {
    if (run != null && (run < 1 || run > model.runs().size())) {
      throw new DataException("--run " + run + ": the model has only " + model.runs().size());
    }
    return run == null ? 0 : run - 1;
  }

  /** Likewise, but one of several must be named; {@code others} are the further ways to choose. */
  public static int chosen(Model model, @Nullable Integer run, String others) {
    if (run == null && model.runs().size() > 1) {
      String param =
          model.parameters().isEmpty()
              ? ""
              : "--param for each of " + Parameters.of(model).designed() + ", or ";
      throw new DataException("the model has several runs; give " + param + others + "--run N");
    }
    return index(model, run);
  }

  /** Returns a fitted run, counted from 0, in its own shape. */
  public static ModelPlayback run(Model model, int run) {
    return run(model, run, model.runs().get(run).history().times());
  }

  /** Returns a fitted run in its own shape at some times. */
  public static ModelPlayback run(Model model, int run, double[] times) {
    return Study.of(model)
        .filter(Study::isMorphed)
        .<ModelPlayback>map(study -> play(model, study, study.run(run)).withTimes(times))
        .orElseGet(() -> new RunPlayback(ModelAtPoints.of(model), run, times));
  }

  /**
   * Returns what a viewer shows: a design or, with no parameters, a fitted run.
   *
   * @param at other points than the model's, or null
   * @param view gives the model at the points that are shown
   */
  public static ModelPlayback view(
      Model model,
      int run,
      double[] parameters,
      @Nullable Particles at,
      Supplier<ModelAtPoints> view) {
    if (parameters.length == 0 && Study.of(model).filter(Study::isMorphed).isEmpty()) {
      return RunPlayback.of(view.get(), run);
    }
    if (parameters.length == 0 && at == null) {
      return run(model, run);
    }
    // A study keeps its runs on the common particles, so on others even a fitted one is predicted.
    return predict(
        model,
        parameters.length > 0 ? Parameters.of(model).design(parameters) : model.designs().get(run),
        at,
        "the points",
        Progress.SILENT);
  }

  private static DesignPlayback play(Model model, Study study, Design design) {
    Particles common = StoredParticles.of(model);
    return new DesignPlayback(
        model,
        design,
        List.of(),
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
}
