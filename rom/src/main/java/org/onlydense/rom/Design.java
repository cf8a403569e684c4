package org.onlydense.rom;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.DesignPoint;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.morph.Stencil;
import org.onlydense.rom.snapshots.Staging;
import org.onlydense.rom.study.CommonShape;
import org.onlydense.rom.study.Continuation;
import org.onlydense.rom.study.Corrector;
import org.onlydense.rom.study.Placement;
import org.onlydense.rom.study.Prediction;
import org.onlydense.rom.study.Regime;

/** One design of a {@link Study} at its particles: a prediction, or one of the fitted runs. */
public final class Design {
  private final Study study;
  private final Placement placement;
  private final DesignPoint point;
  private final double[] times;
  private final Frames frames;
  private final @Nullable Prediction prediction;
  private final @Nullable Regime regime;
  private final @Nullable Continuation continuation;
  private int @Nullable [] anchors;
  private @Nullable Corrector corrector;

  /** Gives a frame on the common shape, from the leading modes or, for 0, from all. */
  private interface Frames {
    Snapshot at(double time, int modes);
  }

  private Design(
      Study study,
      Placement placement,
      DesignPoint point,
      double[] times,
      Frames frames,
      @Nullable Prediction prediction,
      @Nullable Regime regime,
      @Nullable Continuation continuation) {
    this.study = study;
    this.placement = placement;
    this.point = point;
    this.times = times;
    this.frames = frames;
    this.prediction = prediction;
    this.regime = regime;
    this.continuation = continuation;
  }

  static Design predicted(
      Study study,
      Placement placement,
      DesignPoint point,
      double[] times,
      @Nullable Regime regime) {
    Prediction prediction =
        regime == null ? study.predictor.predict(point) : study.predictor.predict(point, regime);
    return new Design(
        study,
        placement,
        point,
        times,
        (time, modes) ->
            new Snapshot(
                IntStream.range(0, study.model.fields().size())
                    .mapToObj(f -> prediction.field(f, time - times[0], modes))
                    .toList(),
                prediction.absent(time - times[0])),
        prediction,
        regime,
        null);
  }

  static Design fitted(Study study, Placement placement, int index) {
    FittedRun run = study.model.runs().get(index);
    Frames frames =
        (time, modes) -> {
          double[][] coefficients = run.history().at(time);
          for (int f = 0; f < coefficients.length && modes > 0; f++) {
            int size = coefficients[f].length;
            coefficients[f] = Arrays.copyOf(Arrays.copyOf(coefficients[f], modes), size);
          }
          return new Snapshot(study.model.decoder().decode(coefficients), run.absent(time));
        };
    return new Design(
        study,
        placement,
        study.runs.designs().get(index),
        run.history().times(),
        frames,
        null,
        null,
        null);
  }

  /**
   * Returns this design as only some of the runs predict it, such as those on its side of a limit.
   *
   * @param speeds a speed that tells those runs apart, such as the residual one, for every run
   * @param speed what that is to be for this design; NaN to leave it to the blend
   */
  public Design among(BitSet runs, double[] speeds, double speed) {
    if (runs.isEmpty()
        || runs.length() > speeds.length
        || speeds.length != study.model.runs().size()) {
      throw new IllegalArgumentException(
          "needs some of the study's runs, and a speed for each of its runs");
    }
    return predicted(study, placement, point, times, new Regime(runs, speeds, speed));
  }

  /** Returns the particles in their reference shape. */
  public Body body() {
    return placement.body();
  }

  public DesignPoint point() {
    return point;
  }

  /** Returns the values of {@link #point}. */
  public double[] parameters() {
    return point.coordinates();
  }

  /**
   * Returns the frame times: for a prediction those of the nearest run, from {@link Study#start}
   * on.
   */
  public double[] times() {
    return times;
  }

  public boolean isPredicted() {
    return prediction != null;
  }

  /** Tells whether any frame may have absent particles. */
  public boolean losesParticles() {
    return study.model.runs().stream().anyMatch(run -> !run.isComplete())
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
    UnaryOperator<Snapshot> place =
        common -> placement.stencil().apply(common, study.model.fields());
    UnaryOperator<Snapshot> correct =
        blend ->
            prediction == null || modes > 0 ? blend : corrector().apply(blend, time - times[0]);
    Snapshot frame =
        (isWhole() ? place.andThen(correct) : correct.andThen(place)).apply(frames.at(time, modes));
    return continuation == null ? frame : continuation.correct(frame, share(time));
  }

  /** Tells whether the particles carry the bodies' mass, and are not just some points in them. */
  private boolean isWhole() {
    return study.shape != null
        || (body().size() >= study.model.body().size() && body().masses().length > 0);
  }

  private synchronized Corrector corrector() {
    if (corrector == null) {
      Body own = isWhole() ? body() : study.model.body();
      boolean lacksMass = own.masses().length == 0 && study.model.body().masses().length > 0;
      corrector =
          study.correction.design(
              point,
              regime,
              lacksMass ? CommonShape.weighedLike(own, study.shape(parameters())) : own,
              duration(),
              () -> {
                Snapshot last = frames.at(times[0] + duration(), 0);
                return isWhole() ? placement.stencil().apply(last, study.model.fields()) : last;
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
      anchors = study.errors.anchors(placement.places());
    }
    float[] radii = study.errors.radii(prediction, anchors, share(time));
    if (continuation != null) {
      continuation.narrow(radii, share(time));
    }
    return Optional.of(radii);
  }

  /** Returns the coefficients of a frame on the common shape, by field and mode. */
  public double[][] coefficients(double time) {
    return study.model.decoder().encoder().encode(frames.at(time, 0));
  }

  /** Returns a run at these particles as the model's basis takes it: on the common shape. */
  public Run toCommon(Run own) {
    Stencil stencil = placement.toCommon(study.model.body());
    return new Run(
        own.name(),
        own.times(),
        own.parameters(),
        j -> stencil.apply(own.frames().apply(j), study.model.fields()));
  }

  /** Returns what the basis keeps of a frame at these particles. */
  public List<float[]> project(Snapshot frame) {
    Decoder decoder = study.model.decoder();
    Snapshot common = placement.toCommon(study.model.body()).apply(frame, study.model.fields());
    var kept = new Snapshot(decoder.decode(decoder.encoder().encode(common)), new BitSet());
    return placement.stencil().apply(kept, study.model.fields()).values();
  }

  /** Returns this prediction corrected to go on from the last frame of a run at these particles. */
  public Design after(Run observed) {
    double[] seen = observed.times();
    double shift = study.begins(observed) ? seen[0] - times[0] : 0;
    Design base =
        predicted(
            study, placement, point, Arrays.stream(times).map(t -> t + shift).toArray(), regime);
    int last = seen.length - 1;
    int earlier = Vectors.floorIndex(seen, seen[last] - Continuation.gap() * duration());
    var correction =
        new Continuation(
            study.errors,
            body(),
            study.model.fields(),
            duration(),
            base.residual(observed, earlier),
            base.residual(observed, last));
    return new Design(
        study, placement, point, base.times, base.frames, base.prediction, regime, correction);
  }

  private Continuation.Residual residual(Run observed, int frame) {
    Snapshot truth = Staging.checked(observed, frame, study.model.fields(), body().size());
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
    Body common = study.model.body();
    if (study.shape == null) {
      double[] all = new double[common.parts()];
      Arrays.fill(all, common.shareOutside(body()));
      return all;
    }
    return study.shape.ofDesign(point).misfits(common, body());
  }

  /** Tells whether a time is later than enough runs reach, so that the motion is extrapolated. */
  public boolean extrapolates(double time) {
    return time - times[0] > 1.001 * study.reach();
  }
}
