package org.onlydense.rom.fit;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.basis.FittedBasis;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.forecast.History;
import org.onlydense.rom.math.ModeMatrix;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;
import org.onlydense.rom.snapshots.Projections;
import org.onlydense.rom.snapshots.Samples;
import org.onlydense.rom.snapshots.SnapshotMatrix;
import org.onlydense.rom.snapshots.SnapshotStore;
import org.onlydense.rom.snapshots.Spectrum;

/**
 * Every frame projected on the bases, with its errors. The held-out frames are scored beside POD.
 */
public final class Reconstruction {
  /**
   * A basis with its projections: of all particles, and of the sample's held-out frames on it, on
   * its POD, on a POD that has not seen them if that one has, and on its network alone.
   */
  private record Part(
      int[] members,
      FittedBasis basis,
      Projections model,
      Projections sampled,
      Projections pod,
      @Nullable Projections trial,
      @Nullable Projections network) {}

  private final SnapshotStore store;
  private final int[] heldOut;
  private final List<Part> parts = new ArrayList<>();

  /** Passes over the store once, unless the bases bring their projections. */
  public Reconstruction(
      SnapshotStore store,
      Samples.Sample sample,
      List<Spectrum> spectra,
      List<FittedBasis> bases,
      int[] training,
      Progress progress) {
    this.store = store;
    heldOut =
        IntStream.range(0, store.frames())
            .filter(j -> Arrays.binarySearch(training, j) < 0)
            .toArray();
    List<int[]> groups = Fields.of(store.fields()).groups();
    for (int g = 0; g < groups.size(); g++) {
      int[] members = groups.get(g);
      FittedBasis basis = bases.get(g);
      FittedBasis.NetworkAlone alone = basis.network();
      Projections model =
          Objects.requireNonNullElseGet(
              basis.projections(), () -> new Projections(store, members, basis.values()));
      Projections sampled =
          sample.points().length == store.points()
              ? model
              : unseen(sample, members, sample.weigh(basis.values().select(sample.points())));
      parts.add(
          new Part(
              members,
              basis,
              model,
              sampled,
              unseen(sample, members, basis.pod()),
              spectra.get(g).matrix().frames().length > training.length
                  ? unseen(sample, members, trial(spectra.get(g), training, basis.values().modes()))
                  : null,
              alone == null ? null : unseen(sample, members, alone.sample())));
    }
    if (bases.get(0).projections() == null) {
      store.eachBatch(
          "Projecting frames", progress, batch -> parts.forEach(part -> part.model.add(batch)));
    }
  }

  private ModeMatrix trial(Spectrum whole, int[] training, int modes) {
    SnapshotMatrix all = whole.matrix();
    Spectrum fewer =
        whole.without(SnapshotMatrix.of(store, all.fields(), training).on(all.store()), modes);
    return fewer.rank() == 0
        ? ModeMatrix.zeros(all.points(), all.components(), 1)
        : fewer.modes(Math.min(modes, fewer.rank()));
  }

  private Projections unseen(Samples.Sample sample, int[] members, ModeMatrix modes) {
    modes.orthonormalize();
    var projections = new Projections(sample.store(), members, modes);
    sample.store().eachBatch(heldOut, projections::add);
    return projections;
  }

  /**
   * Estimates a rival's score on all particles: the model's exact one, times the ratio of their
   * errors on the sample. The sampling error cancels in that ratio.
   */
  private static Score rival(Part part, Projections rival, int frame, int member) {
    Score exact = part.model.score(frame, member);
    Score own = part.sampled.score(frame, member);
    Score other = rival.score(frame, member);
    Double r2 = exact.r2();
    if (part.sampled.equals(part.model) || own.mse() == 0) {
      return other;
    }
    double ratio = other.mse() / own.mse();
    return new Score(
        r2 == null ? null : 1 - (1 - r2) * ratio,
        exact.mse() * ratio,
        exact.mae() * other.mae() / own.mae());
  }

  /** Returns the coefficients of a frame of the store, by field. */
  double[][] coefficients(int frame) {
    return parts.stream()
        .flatMap(
            part ->
                IntStream.range(0, part.members.length)
                    .mapToObj(m -> part.model.coefficients(frame, m)))
        .toArray(double[][]::new);
  }

  public History history(int run) {
    Run own = store.runs().get(run);
    double[][][] coefficients = new double[own.times().length][][];
    Arrays.setAll(coefficients, j -> coefficients(store.frame(run, j)));
    return new History(own.times(), coefficients, own.parameters());
  }

  private Part part(int field) {
    return parts.stream()
        .filter(part -> field <= part.members[part.members.length - 1])
        .findFirst()
        .orElseThrow();
  }

  /** Returns the worst errors of a field over all frames, without any corrections. */
  public WorstError worst(int field) {
    return part(field).model.worst(field - part(field).members[0]);
  }

  public List<FittedBasis> bases() {
    return parts.stream().map(Part::basis).toList();
  }

  public FittedBasis basis(int field) {
    return part(field).basis;
  }

  String name(int field) {
    return SnapshotMatrix.name(store.fields().get(field));
  }

  private Score score(int frame, int field) {
    return part(field).model.score(frame, field - part(field).members[0]);
  }

  private double r2(int frame, int field) {
    return Objects.requireNonNullElse(score(frame, field).r2(), 1.0);
  }

  /** Returns the frames in which a field is active and has a lower R². */
  int[] below(int field, double r2) {
    return IntStream.of(store.active(field)).filter(j -> r2(j, field) < r2).toArray();
  }

  /** Returns what the basis misses of a field. */
  float[] residual(int frame, int field) {
    return Vectors.plus(
        store.read(frame, field), -1, basis(field).values().decode(coefficients(frame)[field]));
  }

  /** Returns the mean score of all frames. */
  public Score mean(int field) {
    return Score.mean(
        IntStream.range(0, store.frames())
            .filter(j -> !store.statistics(j, field).isEmpty())
            .mapToObj(j -> score(j, field))
            .toList());
  }

  /** Returns the active frame with the lowest R². */
  public Optional<FieldScores.Frame> worstFrame(int field) {
    return IntStream.of(store.active(field))
        .boxed()
        .min(Comparator.comparingDouble(j -> r2(j, field)))
        .map(
            j ->
                new FieldScores.Frame(
                    store.run(j), store.time(j), score(j, field), score(j, field)));
  }

  /**
   * A trial is not rounded, so it is charged with what rounding costs the saved basis in that
   * frame.
   */
  private FieldScores.Frame frame(Part part, int frame, int member) {
    Score own = part.model.score(frame, member);
    Score pod = rival(part, part.pod, frame, member);
    if (part.trial == null) {
      return new FieldScores.Frame(store.run(frame), store.time(frame), own, pod);
    }
    Score trial = rival(part, part.trial, frame, member);
    double rounding = Math.max(0, own.mse() - pod.mse());
    Double r2 = trial.r2();
    double variance = store.statistics(frame, part.members[member]).present().variance();
    var rounded =
        new Score(
            r2 == null ? null : r2 - rounding * part.basis.values().components() / variance,
            trial.mse() + rounding,
            Math.max(trial.mae(), own.mae()));
    return new FieldScores.Frame(store.run(frame), store.time(frame), rounded, trial);
  }

  /** Returns the scores of the held-out frames. */
  FieldScores scores(int field) {
    Part part = part(field);
    int member = field - part.members[0];
    int[] scored =
        Arrays.stream(heldOut).filter(j -> !store.statistics(j, field).isEmpty()).toArray();
    List<FieldScores.Frame> frames =
        Arrays.stream(scored).mapToObj(j -> frame(part, j, member)).toList();
    Projections alone = part.network;
    List<Score> network =
        alone != null
            ? Arrays.stream(scored).mapToObj(j -> rival(part, alone, j, member)).toList()
            : frames.stream()
                .filter(frame -> part.basis.steps() > 0)
                .map(FieldScores.Frame::model)
                .toList();
    return new FieldScores(frames, network.isEmpty() ? null : Score.mean(network));
  }
}
