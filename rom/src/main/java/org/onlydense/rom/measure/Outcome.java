package org.onlydense.rom.measure;

import java.util.BitSet;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.math.Loops;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Quantity.Aspect;

/**
 * Sums up what the shots have done to one wall. Whatever would read as a pass is NaN until nothing
 * is in doubt.
 */
final class Outcome {
  private final Map<Integer, double[]> through = new TreeMap<>();
  private final BitSet spall = new BitSet();
  private final Cloud cloud;
  private boolean perforated;
  private boolean vanished;
  private boolean pierced;
  private double hole;
  private double crater;
  private @Nullable String doubt;

  Outcome(Cloud lastSeen) {
    cloud = lastSeen;
  }

  void add(Penetration found, Exits exits, Moment moment) {
    through.putAll(exits.through);
    spall.or(exits.spall);
    exits.add(found, moment, found.through, through);
    exits.emerged.forEach(
        (particle, velocity) ->
            through.merge(particle, velocity, (now, then) -> now.length > 0 ? now : then));
    IntStream.of(found.spall).forEach(spall::set);
    perforated |= found.isPerforated() || !through.isEmpty();
    pierced |= found.protrudes;
    vanished |= IntStream.of(found.wall.strikers).anyMatch(moment.cloud().absent::get);
    hole = Math.max(hole, found.hole);
    crater = Math.max(crater, perforated ? 0 : found.struck.craterDepth());
  }

  void doubt(String reason) {
    doubt = doubt == null ? reason : doubt;
  }

  /** Returns why it is not settled, unless it is. */
  Optional<String> doubt() {
    return Optional.ofNullable(perforated ? null : doubt);
  }

  boolean isPerforated() {
    return perforated;
  }

  boolean isFailed() {
    return perforated || pierced || hole > 0 || !spall.isEmpty();
  }

  /** Returns a value for each of {@link Aspect#OUTCOMES}. */
  double[] values() {
    double[] momentum = new double[3];
    double weight = 0;
    boolean massless = through.keySet().stream().allMatch(i -> cloud.mass(i) == 0);
    for (Map.Entry<Integer, double[]> exit : through.entrySet()) {
      if (exit.getValue().length > 0) {
        double mass = massless ? 1 : cloud.mass(exit.getKey());
        Loops.add(momentum, mass, exit.getValue());
        weight += mass;
      }
    }
    // Behind an open hole, a projectile that is nowhere to be seen may have had any speed.
    boolean lost = perforated && through.isEmpty() && vanished;
    double none = doubt().isPresent() ? Double.NaN : 0;
    DoubleUnaryOperator found = value -> value == 0 ? none : value;
    return new double[] {
      perforated ? 1 : none,
      isFailed() ? 1 : none,
      doubt().isPresent() ? 0 : 1,
      lost || !Exits.isSeen(through.values())
          ? Double.NaN
          : through.isEmpty() ? none : Vectors.norm(momentum) / weight,
      lost
          ? Double.NaN
          : found.applyAsDouble(through.keySet().stream().mapToDouble(cloud::mass).sum()),
      perforated && hole == 0 ? Double.NaN : found.applyAsDouble(hole),
      perforated ? Double.NaN : crater,
      found.applyAsDouble(spall.stream().mapToDouble(cloud::mass).sum())
    };
  }
}
