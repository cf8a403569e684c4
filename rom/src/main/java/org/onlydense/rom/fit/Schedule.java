package org.onlydense.rom.fit;

import java.util.List;
import org.onlydense.rom.basis.Pod;
import org.onlydense.rom.data.Dataset;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.snapshots.Footprint;

/** Shares a fit's wall time between its stages. */
public final class Schedule {
  /** Without a budget or a step count, a fit gets this long, plus time for the data's size. */
  private static final double BASE_SECONDS = 60;

  private static final double SECONDS_PER_VALUE = 2e-7;

  /** Of that, one basis trains for at most this long. */
  private static final double MOST_TRAINING_SECONDS = 140;

  /** Evaluating, rounding and packing one entry of a basis, on a slow pair of cores. */
  private static final double SECONDS_PER_ENTRY = 3e-7;

  private final FitSettings settings;

  private final Deadline whole;

  public Schedule(Dataset data, FitSettings settings) {
    this.settings = settings;
    double values = (double) Footprint.of(data).bytes() / Float.BYTES;
    double unset =
        settings.steps() == null
            ? BASE_SECONDS + SECONDS_PER_VALUE * values
            : Double.POSITIVE_INFINITY;
    whole =
        Deadline.in(
            settings.budget() == null
                ? unset
                : settings.budget().toNanos() / 1e9 - settings.spent());
  }

  public double spent() {
    return whole.spent() + settings.spent();
  }

  public boolean overran() {
    return settings.budget() != null && whole.left() < 0;
  }

  /**
   * Returns the deadline for training the first of the bases that are still to be trained.
   *
   * @param passSeconds how long POD took, which tells how long the last pass over the frames will
   * @param trial whether time must be left to train them on all frames
   */
  public Deadline training(List<Pod> waiting, double passSeconds, boolean trial) {
    double entries =
        waiting.stream().mapToDouble(pod -> (double) pod.values().rows() * pod.modes()).sum();
    double reserve = 2.0 * waiting.size() + 1 + SECONDS_PER_ENTRY * entries + 1.5 * passSeconds;
    double share = (trial ? 0.6 : 0.8) * (whole.left() - reserve) / waiting.size();
    boolean asked = settings.budget() != null || settings.steps() != null;
    return Deadline.in(asked ? share : Math.min(MOST_TRAINING_SECONDS, share));
  }

  /** Returns the deadline of the whole fit, from which stages take their shares. */
  public Deadline whole() {
    return whole;
  }
}
