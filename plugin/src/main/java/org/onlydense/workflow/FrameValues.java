package org.onlydense.workflow;

import java.util.Optional;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.measure.Measurement;
import org.onlydense.workflow.text.NumberText;

/** Gives what was measured on some frames as values, with the reason for each that is missing. */
record FrameValues(Measurement found, double runEnd) {
  static final String NO_WALL = "this body is no wall that is shot at";
  static final String NO_CRATER = "only a wall that is not perforated has a crater";

  Value at(Quantity quantity, int time) {
    Quantities all = found.quantities();
    return all.times()[time] == runEnd && quantity.coming().isPresent()
        ? whyOpen(quantity.owner())
            .<Value>map(Value.Unknown::new)
            .orElseGet(() -> of(all, quantity, time))
        : of(all, quantity, time);
  }

  /** At the end of a run, a plane that nothing has crossed is judged as a wall is. */
  Optional<String> whyOpen(Owner plane) {
    Quantities all = found.quantities();
    double coming =
        all.last(plane.its(Aspect.COMING_MASS)) + all.last(plane.its(Aspect.UNCERTAIN_MASS));
    return all.end() == runEnd && all.last(plane.its(Aspect.MASS)) == 0 && coming > 0
        ? Optional.of(
            "nothing is seen to have crossed %s by the end, but a mass of %s is on its way, so this is no pass"
                .formatted(plane, NumberText.brief(coming)))
        : Optional.empty();
  }

  /** Takes a value from these frames' quantities, or from those that a fit stored of them. */
  Value of(Quantities all, Quantity quantity, int time) {
    double value = all.series(quantity)[time];
    if (Double.isFinite(value)) {
      return new Value.Measured(value);
    }
    if (!quantity.isOutcome()) {
      return new Value.Unknown(
          quantity.needsPlanes() && found.loads().isEmpty()
              ? "a lone frame does not show what has crossed"
              : "no particle has a value of it");
    }
    double settled = all.series(quantity.owner().its(Aspect.SETTLED))[time];
    if (settled == 0) {
      return new Value.Unknown(
          time == all.times().length - 1
              ? found.unsettled(quantity.owner())
              : "the outcome is not settled yet");
    }
    return new Value.Unknown(
        Double.isNaN(settled)
            ? NO_WALL
            : quantity.is(Aspect.CRATER_DEPTH)
                ? NO_CRATER
                : quantity.is(Aspect.HOLE_DIAMETER)
                    ? "no round opening shows in what stands of the wall"
                    : "no frame shows the material in free flight behind the wall");
  }
}
