package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Vectors;

/**
 * A {@link Correction} for one design's particles. They are transported once, in the last frame,
 * and each one's move grows with its part's spread: a transport of every frame would make paths
 * jitter. Means and spreads are met at all times.
 */
public final class Corrector {
  /** Meeting the mean changes the spread a little. */
  private static final int ROUNDS = 2;

  private final Correction correction;
  private final List<List<Optional<Distribution.Mixtures>>> mixtures;
  private final int[][] members;
  private final double[] masses;
  private final double[][] start;
  private final double duration;

  /**
   * For each field of the motion, what the transport adds to the last frame; empty if no part has
   * one.
   */
  private final List<float[]> moves;

  /**
   * Gives, for a field of the motion and a group, by how much the mean and the spread of a sample
   * exceed the whole's.
   */
  interface Bias {
    double[] of(int field, int group);
  }

  /**
   * Prepares for a design's particles, which must fill its bodies.
   *
   * @param last gives the blend at those particles after the {@code duration}
   */
  public Corrector(
      Correction correction,
      Target target,
      Body particles,
      double duration,
      Supplier<Snapshot> last) {
    this.duration = duration;
    this.correction = correction;
    mixtures =
        correction.distributions().stream()
            .map(
                byGroup ->
                    byGroup.stream()
                        .map(each -> each.map(known -> known.mix(blend -> blend.mix(target))))
                        .toList())
            .toList();
    members = Swarm.members(particles, correction.groups());
    masses = IntStream.range(0, particles.size()).mapToDouble(particles::mass).toArray();
    Momentum momentum = correction.momentum();
    start = momentum == null ? new double[0][] : momentum.start(target::mean);
    Snapshot end =
        mixtures.stream().flatMap(List::stream).anyMatch(Optional::isPresent) ? last.get() : null;
    moves =
        end == null
            ? List.of()
            : IntStream.range(0, mixtures.size())
                .parallel()
                .mapToObj(f -> transport(end, f))
                .toList();
  }

  private float[] transport(Snapshot end, int field) {
    float[] blend = end.values().get(correction.fields()[field]);
    float[] moved = blend.clone();
    List<Swarm> swarms = swarms(end, field);
    for (int g = 0; g < members.length; g++) {
      Swarm swarm = swarms.get(g);
      mixtures
          .get(field)
          .get(g)
          .filter(target -> swarm.mass > 0)
          .ifPresent(
              target -> {
                swarm.transport(correction.directions(), target.quantiles().at(duration));
                swarm.putInto(moved);
              });
    }
    return Vectors.plus(moved, -1, blend);
  }

  /**
   * Returns the share of its move that a particle has made. Past the end a displacement goes on,
   * and a velocity stays.
   */
  private double progress(Distribution.Mixtures target, int field, double elapsed) {
    double last = target.spread().at(duration)[0];
    double most = field == 0 ? Math.max(1, elapsed / duration) : 1;
    return last > 0 ? Math.max(0, Math.min(most, target.spread().at(elapsed)[0] / last)) : 0;
  }

  /** Corrects a predicted frame in place, and returns it. */
  public Snapshot apply(Snapshot frame, double elapsed) {
    return apply(frame, elapsed, (field, group) -> new double[4]);
  }

  Snapshot apply(Snapshot frame, double elapsed, Bias bias) {
    IntStream.range(0, mixtures.size()).parallel().forEach(f -> apply(frame, f, elapsed, bias));
    return frame;
  }

  /** Returns each group's values of a field of the motion. */
  List<Swarm> swarms(Snapshot frame, int field) {
    return Stream.of(members)
        .map(
            own ->
                new Swarm(
                    frame.values().get(correction.fields()[field]), own, masses, frame.absent()))
        .toList();
  }

  private void apply(Snapshot frame, int field, double elapsed, Bias bias) {
    Momentum momentum = field == 1 ? correction.momentum() : null;
    List<Optional<Distribution.Mixtures>> targets = mixtures.get(field);
    if (momentum == null && targets.stream().allMatch(Optional::isEmpty)) {
      return;
    }
    List<Swarm> swarms = swarms(frame, field);
    double[][] means = new double[members.length][];
    double[] total = new double[3];
    for (int g = 0; g < means.length; g++) {
      double[] offset = Arrays.copyOf(bias.of(field, g), 3);
      means[g] =
          targets
              .get(g)
              .map(known -> Vectors.plus(known.mean().at(elapsed), 1, offset))
              .orElseGet(swarms.get(g)::mean);
      if (momentum != null) {
        Loops.add(
            total,
            IntStream.of(members[g]).mapToDouble(i -> masses[i]).sum(),
            Vectors.plus(start[g], 1, offset));
      }
    }
    if (momentum != null) {
      momentum.restore(means, swarms, total);
    }
    for (int g = 0; g < means.length; g++) {
      Swarm swarm = swarms.get(g);
      Distribution.Mixtures target = targets.get(g).orElse(null);
      if (swarm.mass > 0) {
        if (target != null) {
          swarm.add(moves.get(field), progress(target, field, elapsed));
          for (int round = 0; round < ROUNDS; round++) {
            swarm.shift(means[g]);
            swarm.stretch(target.spread().at(elapsed)[0] + bias.of(field, g)[3]);
          }
        }
        swarm.shift(means[g]);
        swarm.putInto(frame.values().get(correction.fields()[field]));
      }
    }
  }
}
