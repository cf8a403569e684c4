package org.onlydense.workflow.measure;

import java.util.List;
import java.util.Optional;
import java.util.function.ToDoubleFunction;
import org.onlydense.rom.math.Vectors;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Owner;

/**
 * Tells which measured values rest on something that the files do not give, and so are no numbers
 * to show.
 */
public interface Unknowns {
  /**
   * Returns why a quantity is not known at one of the measured times, counted from 0, if it is not.
   */
  Optional<String> reason(Quantity quantity, int time);

  default Unknowns or(Unknowns others) {
    return (quantity, time) -> reason(quantity, time).or(() -> others.reason(quantity, time));
  }

  /** Returns a table of fragments without what is unknown of the largest. */
  default List<Fragments.Fragment> masked(List<Fragments.Fragment> table, int time) {
    ToDoubleFunction<String> known =
        what ->
            reason(new Quantity(Owner.FRAGMENTS, "largest." + what), time).isPresent()
                ? Double.NaN
                : 1;
    return table.stream()
        .map(
            f ->
                new Fragments.Fragment(
                    f.particles(),
                    known.applyAsDouble("mass") * f.mass(),
                    known.applyAsDouble("size") * f.size(),
                    f.centre(),
                    Vectors.times(known.applyAsDouble("speed"), f.velocity())))
        .toList();
  }
}
