package org.onlydense.rom;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.basis.Basis;
import org.onlydense.rom.bound.Corrections;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.dynamics.Trajectory;
import org.onlydense.rom.forecast.Anchor;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.forecast.Forecaster;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.replay.Shown;
import org.onlydense.rom.study.StudyRuns;

/**
 * Runs as coefficients of bases, with their dynamics: what every model has, and a study builds on.
 */
final class Reduction {
  /** First frames within this share of a frame interval are at one time. */
  private static final double SAME_START = 0.01;

  final Body body;
  final List<Field> fields;
  final List<String> parameters;

  /** One for each group of fields that share a basis. */
  final List<Basis> bases;

  final List<FittedRun> runs;
  final Forecaster forecaster;
  final Section storedAnchor;
  final Anchor anchor;

  /** What keeps the fitted frames within their error bounds, if there are any. */
  final @Nullable Corrections corrections;

  final Shown shown;

  /**
   * The bases at the fitted particles, by field. They are costly, so empty until they are needed.
   */
  private List<ModeMatrix> modes;

  Reduction(
      Body body,
      List<Field> fields,
      List<String> parameters,
      List<Basis> bases,
      List<ModeMatrix> modes,
      List<FittedRun> runs,
      Forecaster forecaster,
      Section storedAnchor,
      @Nullable Corrections corrections,
      Shown shown) {
    this.shown = shown;
    this.body = body;
    this.fields = fields;
    this.parameters = parameters;
    this.bases = bases;
    this.modes = modes;
    this.runs = runs;
    this.forecaster = forecaster;
    this.storedAnchor = storedAnchor;
    // A fresh model uses the rounded values too, so it forecasts exactly as its file will.
    this.anchor = Anchor.read(storedAnchor, fields, body.size());
    this.corrections = corrections;
  }

  synchronized List<ModeMatrix> modes() {
    if (modes.isEmpty()) {
      modes = evaluate(body);
    }
    return modes;
  }

  List<ModeMatrix> evaluate(Body points) {
    var room = new ModeMatrix.Room();
    return Fields.of(fields)
        .byField(bases.stream().map(basis -> room.keep(basis.evaluate(points))).toList());
  }

  /** Returns every field for coefficients given by field and mode. */
  List<float[]> decode(List<ModeMatrix> at, double[][] coefficients) {
    return decode(at, coefficients, field -> true);
  }

  /** Leaves a group of fields empty if its first is not wanted. */
  List<float[]> decode(List<ModeMatrix> at, double[][] coefficients, IntPredicate wanted) {
    return Fields.of(fields).groups().stream()
        .flatMap(
            group ->
                Stream.of(
                    !wanted.test(group[0])
                        ? new float[group.length][0]
                        : at.get(group[0])
                            .decode(
                                Arrays.stream(group)
                                    .mapToObj(f -> coefficients[f])
                                    .toArray(double[][]::new))))
        .collect(Collectors.toCollection(ArrayList::new));
  }

  List<History> histories() {
    return runs.stream().map(FittedRun::history).toList();
  }

  List<DesignPoint> designs() {
    return runs.stream().map(run -> design(run.history().parameters())).toList();
  }

  DesignPoint design(double[] values) {
    return DesignPoint.of(parameters, values);
  }

  boolean sharesClock() {
    return sharesClock(histories().stream().map(History::times).toList());
  }

  private static boolean sharesClock(List<double[]> times) {
    double[] first = times.get(0);
    double interval = first.length == 1 ? 1 : Trajectory.interval(first);
    return times.stream().allMatch(run -> Math.abs(run[0] - first[0]) <= SAME_START * interval);
  }

  /** Returns the time at which every predicted design starts. */
  double start() {
    return start(histories().stream().map(History::times).toList());
  }

  static double start(List<double[]> times) {
    return sharesClock(times) ? times.get(0)[0] : 0;
  }

  StudyRuns asStudy(BitSet cutShort) {
    return new StudyRuns(
        body,
        fields,
        designs(),
        histories(),
        f -> modes().get(f),
        (r, elapsed) -> runs.get(r).absentAfter(elapsed),
        cutShort);
  }

  /** Continues some coefficients by the dynamics. */
  Forecast rollOut(Forecast.Points at, History past, Anchor from) {
    if (past.parameters().length != parameters.size()) {
      throw new DataException("the model takes the parameters " + parameters);
    }
    return Forecast.of(forecaster, fields, histories(), at, past, from);
  }
}
