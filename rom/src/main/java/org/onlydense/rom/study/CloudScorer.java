package org.onlydense.rom.study;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.onlydense.rom.data.Body;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.metrics.CloudErrors;

/** Works out {@link CloudErrors}. */
final class CloudScorer {
  /**
   * A total that cancels, or a part that is rigid, is compared with this share of the whole motion.
   */
  private static final double FLOOR = 0.01;

  private CloudScorer() {}

  /** The frames have a displacement and a velocity, at the indices in {@code motion}. */
  static CloudErrors of(Body body, int[] motion, Snapshot truth, Snapshot guess) {
    double[] masses = IntStream.range(0, body.size()).mapToDouble(body::mass).toArray();
    int[][] members = Swarm.members(body, BlendPredictor.groups(body));
    Function<Snapshot, List<Swarm>> velocities =
        frame ->
            Stream.of(members)
                .map(own -> new Swarm(frame.values().get(motion[1]), own, masses, truth.absent()))
                .toList();
    List<Swarm> real = velocities.apply(truth);
    List<Swarm> ours = velocities.apply(guess);
    double[] momentum = momentum(real);
    double scale =
        Math.max(
            Vectors.norm(momentum),
            FLOOR * real.stream().mapToDouble(swarm -> swarm.mass * swarm.size()).sum());
    return new CloudErrors(
        share(
            Vectors.dot(Vectors.plus(momentum(ours), -1, momentum), momentum),
            scale * Vectors.norm(momentum)),
        share(energy(ours) - energy(real), energy(real)),
        IntStream.range(0, members.length)
            .mapToDouble(
                g ->
                    share(
                        Math.pow(ours.get(g).spread(), 2) - Math.pow(real.get(g).spread(), 2),
                        Math.pow(Math.max(real.get(g).spread(), FLOOR * real.get(g).size()), 2)))
            .toArray(),
        Stream.of(members)
            .mapToDouble(
                own ->
                    distance(
                        body,
                        places(body, truth, motion[0], own, masses, truth.absent()),
                        places(body, guess, motion[0], own, masses, truth.absent())))
            .average()
            .orElseThrow());
  }

  private static double share(double error, double size) {
    return size > 0 ? error / size : 0;
  }

  private static double[] momentum(List<Swarm> swarms) {
    return Vectors.combine(
        swarms.stream().mapToDouble(swarm -> swarm.mass).toArray(),
        swarms.stream().map(Swarm::mean).toArray(double[][]::new));
  }

  private static double energy(List<Swarm> swarms) {
    return swarms.stream().mapToDouble(swarm -> swarm.mass * Math.pow(swarm.size(), 2)).sum();
  }

  private static Swarm places(
      Body body, Snapshot frame, int field, int[] members, double[] masses, BitSet absent) {
    double[] corner = body.bounds();
    float[] places = frame.values().get(field).clone();
    IntStream.range(0, places.length)
        .forEach(c -> places[c] += (float) (body.positions()[c] - corner[c % 3]));
    return new Swarm(places, members, masses, absent);
  }

  private static double distance(Body body, Swarm truth, Swarm guess) {
    double[][] directions = Swarm.directions(body);
    double[] gaps = Vectors.plus(guess.quantiles(directions), -1, truth.quantiles(directions));
    // The levels are evenly spaced in log odds, so each stands for mass in proportion to p (1 − p).
    double[] weights =
        IntStream.range(0, gaps.length)
            .mapToDouble(k -> Marginal.LEVELS[k % Marginal.LEVELS.length])
            .map(p -> p * (1 - p))
            .toArray();
    double square =
        IntStream.range(0, gaps.length).mapToDouble(k -> weights[k] * gaps[k] * gaps[k]).sum()
            / Arrays.stream(weights).sum();
    return share(Math.sqrt(3 * square), truth.spread());
  }
}
