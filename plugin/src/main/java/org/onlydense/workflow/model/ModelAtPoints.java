package org.onlydense.workflow.model;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Decoder;
import org.onlydense.rom.Encoder;
import org.onlydense.rom.FittedRun;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Fields;
import org.onlydense.rom.data.Snapshot;

/** A model at some particles: the fitted ones or others. */
public final class ModelAtPoints {
  private final Model model;
  private final Particles particles;

  /** Null at the fitted particles, where the basis is evaluated only once it is needed. */
  private final @Nullable Decoder elsewhere;

  private @Nullable Encoder encoder;

  private ModelAtPoints(Model model, Particles particles, @Nullable Decoder elsewhere) {
    this.model = model;
    this.particles = particles;
    this.elsewhere = elsewhere;
  }

  /** Returns the model at its fitted particles. */
  public static ModelAtPoints of(Model model) {
    return new ModelAtPoints(model, StoredParticles.of(model), null);
  }

  /** Returns the model at other points of the reference configuration. */
  public static ModelAtPoints at(Model model, Particles particles) {
    return new ModelAtPoints(
        model, particles.normalizedLike(model), model.decoder(particles.body()));
  }

  public Model model() {
    return model;
  }

  public Particles particles() {
    return particles;
  }

  public Decoder decoder() {
    return elsewhere == null ? model.decoder() : elsewhere;
  }

  public boolean moves() {
    return Fields.of(model.fields()).moves();
  }

  public boolean isFitted() {
    return elsewhere == null || elsewhere.points().equals(model.body());
  }

  /** Returns the values that a fitted run's files lacked; other points lack none. */
  public Gaps gaps(int run) {
    return isFitted() ? Gaps.of(model, run).orElseGet(Gaps::new) : new Gaps();
  }

  /** Returns the nearest that the basis comes to a frame. */
  public List<float[]> project(Snapshot frame) {
    if (encoder == null) {
      encoder = decoder().encoder();
    }
    return decoder().decode(encoder.encode(frame));
  }

  /** Decodes the leading modes of each field or, for 0, all. */
  public List<float[]> decode(double[][] coefficients, int modes) {
    return decoder()
        .decode(
            Arrays.stream(coefficients)
                .map(all -> modes == 0 ? all : Arrays.copyOf(all, Math.min(modes, all.length)))
                .toArray(double[][]::new));
  }

  /**
   * Decodes the coefficients found for a frame. If that is one of the model's own frames, it has
   * its limits and corrections, and values that its files lacked are NaN again.
   */
  public List<float[]> decode(double time, Snapshot truth, double[][] coefficients) {
    for (int run = 0; run < model.runs().size() && isFitted(); run++) {
      FittedRun fitted = model.runs().get(run);
      int frame = fitted.frameAt(time).orElse(-1);
      if (frame < 0) {
        continue;
      }
      boolean same = Arrays.deepEquals(coefficients, fitted.history().coefficients()[frame]);
      List<float[]> stored = same || model.isBounded() ? model.frame(run, frame) : List.of();
      if (same
          || (model.isBounded()
              && IntStream.range(0, stored.size()).allMatch(f -> agrees(stored, truth, f)))) {
        Gaps gaps = gaps(run);
        IntStream.range(0, stored.size())
            .forEach(f -> gaps.restore(frame, model.fields().get(f), stored.get(f)));
        return stored;
      }
    }
    return decoder().decode(coefficients);
  }

  private boolean agrees(List<float[]> stored, Snapshot truth, int field) {
    double bound =
        Objects.requireNonNullElse(
            model.report().fields().get(field).bound(), Double.POSITIVE_INFINITY);
    float[] ours = stored.get(field);
    float[] theirs = truth.values().get(field);
    int width = model.fields().get(field).components();
    // A run that is read from a later frame on has its displacement rounded once more.
    return IntStream.range(0, ours.length)
        .allMatch(
            i ->
                truth.absent().get(i / width)
                    || Math.abs(ours[i] - theirs[i]) <= 1.01 * bound + 4 * Math.ulp(theirs[i]));
  }
}
