package org.onlydense.rom;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.forecast.Forecast;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Stencil;
import org.onlydense.rom.quantity.Side;
import org.onlydense.rom.snapshots.Staging;
import org.onlydense.rom.study.CommonShape;
import org.onlydense.rom.study.Continuation;
import org.onlydense.rom.study.Corrector;
import org.onlydense.rom.study.Placement;
import org.onlydense.rom.study.Prediction;
import org.onlydense.rom.study.Target;

/** One design of a study at its particles: a prediction, or one of the fitted runs. */
public final class Design {
  private final DesignPredictor study;
  private final Reduction model;
  private final Placement placement;
  private final Target target;
  private final double[] times;
  private final Frames frames;
  private final @Nullable Prediction prediction;

  private final @Nullable Continuation continuation;
  private int @Nullable [] anchors;
  private @Nullable Corrector corrector;

  /** Gives a frame on the common shape, from the leading modes or, for 0, from all. */
  private interface Frames {
    Snapshot at(double time, int modes);
  }

  private Design(
      DesignPredictor study,
      Placement placement,
      Target target,
      double[] times,
      Frames frames,
      @Nullable Prediction prediction,
      @Nullable Continuation continuation) {
    this.study = study;
    model = study.reduction();
    this.placement = placement;
    this.target = target;
    this.times = times;
    this.frames = frames;
    this.prediction = prediction;

    this.continuation = continuation;
  }

  /** Predicts a design at points of the common shape, with no morph. */
  static Design onCommonShape(DesignPredictor study, DesignPoint point, Body points) {
    Body common = study.reduction().body;
    return predicted(
        study,
        points.equals(common) ? Placement.of(points) : Placement.of(common, points, null),
        point);
  }

  static Design predicted(DesignPredictor study, Placement placement, DesignPoint point) {
    double[] own = study.timesNear(point);
    double lead = own[0] - study.reduction().start();
    return predicted(
        study,
        placement,
        Target.of(study.quantities(), point, -1),
        Arrays.stream(own).map(t -> t - lead).toArray());
  }

  private static Design predicted(
      DesignPredictor study, Placement placement, Target target, double[] times) {
    Prediction prediction = study.blends().predict(target);
    List<DoubleFunction<float[]>> fields =
        IntStream.range(0, study.reduction().fields.size())
            .mapToObj(
                f ->
                    study
                        .reduction()
                        .shown
                        .limits()
                        .get(f)
                        .continued(times, time -> prediction.field(f, time - times[0], 0)))
            .toList();
    Frames frames =
        (time, modes) ->
            new Snapshot(
                IntStream.range(0, study.reduction().fields.size())
                    .mapToObj(
                        f ->
                            modes == 0
                                ? fields.get(f).apply(time)
                                : prediction.field(f, time - times[0], modes))
                    .toList(),
                prediction.absent(time - times[0]));
    return new Design(study, placement, target, times, frames, prediction, null);
  }

  static Design fitted(DesignPredictor study, Placement placement, int index) {
    FittedRun run = study.reduction().runs.get(index);
    var replay =
        new Replay(
            study.reduction(),
            new Forecast.Points(study.reduction().body, study.reduction().modes()));
    Frames frames =
        (time, modes) -> {
          if (modes == 0) {
            return new Snapshot(replay.at(index, time), run.absent(time));
          }
          double[][] coefficients = run.history().at(time);
          for (int f = 0; f < coefficients.length; f++) {
            int size = coefficients[f].length;
            coefficients[f] = Arrays.copyOf(Arrays.copyOf(coefficients[f], modes), size);
          }
          return new Snapshot(
              study.reduction().decode(study.reduction().modes(), coefficients), run.absent(time));
        };
    return new Design(
        study,
        placement,
        new Target(study.runs().designs().get(index), -1, null),
        run.history().times(),
        frames,
        null,
        null);
  }

  /** Returns the side of its limits that a prediction shows, if the study has runs on both. */
  public Optional<Side> side() {
    return Optional.ofNullable(target.side());
  }

  /** Returns the particles in their reference shape. */
  public Body body() {
    return placement.body();
  }

  public DesignPoint point() {
    return target.design();
  }

  /** Returns the values of {@link #point}. */
  public double[] parameters() {
    return point().coordinates();
  }

  /**
   * Returns the frame times: for a prediction those of the nearest run, from the study's start on.
   */
  public double[] times() {
    return times;
  }

  public boolean isPredicted() {
    return prediction != null;
  }

  /** Tells whether any frame may have absent particles. */
  public boolean losesParticles() {
    return model.runs.stream().anyMatch(run -> !run.isComplete())
        || (continuation != null && continuation.hasAbsent());
  }

  /**
   * Returns the frame at a time from the first on. Past the runs' end a prediction is ballistic.
   */
  public Snapshot at(double time) {
    return at(time, 0);
  }

  /**
   * Returns the blend of the leading {@code modes} modes of each field or, for 0, the whole
   * prediction.
   */
  public Snapshot at(double time, int modes) {
    UnaryOperator<Snapshot> place = common -> placement.stencil().apply(common, model.fields);
    UnaryOperator<Snapshot> correct =
        blend ->
            prediction == null || modes > 0 ? blend : corrector().apply(blend, time - times[0]);
    Snapshot frame =
        (isWhole() ? place.andThen(correct) : correct.andThen(place)).apply(frames.at(time, modes));
    return continuation == null ? frame : continuation.correct(frame, share(time));
  }

  /** Tells whether the particles carry the bodies' mass, and are not just some points in them. */
  private boolean isWhole() {
    return study.shape() != null
        || (body().size() >= model.body.size() && body().masses().length > 0);
  }

  private synchronized Corrector corrector() {
    if (corrector == null) {
      Body own = isWhole() ? body() : model.body;
      boolean lacksMass = own.masses().length == 0 && model.body.masses().length > 0;
      corrector =
          new Corrector(
              study.correction(),
              target,
              lacksMass ? CommonShape.weighedLike(own, study.body(point())) : own,
              duration(),
              () -> {
                Snapshot last = frames.at(times[0] + duration(), 0);
                return isWhole() ? placement.stencil().apply(last, model.fields) : last;
              });
    }
    return corrector;
  }

  private double duration() {
    return times[times.length - 1] - times[0];
  }

  private double share(double time) {
    return Math.max(0, (time - times[0]) / duration());
  }

  /**
   * Returns, for each particle, the size that the first field's error stays under nine times in
   * ten. A fitted run has none.
   */
  public synchronized Optional<float[]> uncertainty(double time) {
    if (prediction == null) {
      return Optional.empty();
    }
    if (anchors == null) {
      anchors = study.errors().anchors(placement.places());
    }
    float[] radii = study.errors().radii(prediction, anchors, share(time));
    if (continuation != null) {
      continuation.narrow(radii, share(time));
    }
    return Optional.of(radii);
  }

  /** Returns the coefficients of a frame on the common shape, by field and mode. */
  public double[][] coefficients(double time) {
    return new Encoder(model.fields, model.modes()).encode(frames.at(time, 0));
  }

  /** Returns a run at these particles as the model's basis takes it: on the common shape. */
  public Run toCommon(Run own) {
    Stencil stencil = placement.toCommon(model.body);
    return new Run(
        own.name(),
        own.times(),
        own.parameters(),
        j -> stencil.apply(own.frames().apply(j), model.fields));
  }

  /** Returns what the basis keeps of a frame at these particles. */
  public List<float[]> project(Snapshot frame) {

    Snapshot common = placement.toCommon(model.body).apply(frame, model.fields);
    var kept =
        new Snapshot(
            model.decode(model.modes(), new Encoder(model.fields, model.modes()).encode(common)),
            new BitSet());
    return placement.stencil().apply(kept, model.fields).values();
  }

  /** Returns this prediction corrected to go on from the last frame of a run at these particles. */
  public Design after(Run observed) {
    double[] seen = observed.times();
    double shift = study.begins(observed) ? seen[0] - times[0] : 0;
    Design base =
        predicted(study, placement, target, Arrays.stream(times).map(t -> t + shift).toArray());
    int last = seen.length - 1;
    int earlier = Vectors.floorIndex(seen, seen[last] - Continuation.gap() * duration());
    var correction =
        new Continuation(
            study.errors(),
            body(),
            model.fields,
            duration(),
            base.residual(observed, earlier),
            base.residual(observed, last));
    return new Design(
        study, placement, target, base.times, base.frames, base.prediction, correction);
  }

  private Continuation.Residual residual(Run observed, int frame) {
    Snapshot truth = Staging.checked(observed, frame, model.fields, body().size());
    double time = observed.times()[frame];
    List<float[]> guess = at(time).values();
    List<float[]> differences =
        IntStream.range(0, guess.size())
            .mapToObj(f -> Vectors.plus(truth.values().get(f), -1, guess.get(f)))
            .toList();
    return new Continuation.Residual(share(time), new Snapshot(differences, truth.absent()));
  }

  /**
   * Returns, for each part, the share of these particles or of the shape that the parameters
   * predict that lies outside the other. It is large if the particles are not those of this design.
   */
  public double[] misfits() {
    Body common = model.body;
    CommonShape shape = study.shape();
    if (shape == null) {
      return Vectors.filled(common.parts(), common.shareOutside(body()));
    }
    return shape.ofDesign(point()).misfits(common, body());
  }

  /** Tells whether a time is later than enough runs reach, so that the motion is extrapolated. */
  public boolean extrapolates(double time) {
    return time - times[0] > 1.001 * study.reach();
  }
}
