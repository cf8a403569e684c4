package org.onlydense.workflow.measure;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.Load;
import org.onlydense.rom.measure.Quantities;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.text.NumberText;

/**
 * What a {@link Measurer} found, with NaN for what has no value.
 *
 * @param crossings the planes' quantities at every frame up to the last time; null without planes
 * @param fragments those of the last time, heaviest first
 * @param linking null if the points are fixed, and so have no fragments
 * @param loads on each plane, at the last time
 * @param byMass false if every particle counted as a mass of 1
 * @param doubts why each wall that is not settled at the last time is not
 * @param unknowns the values that are numbers only by a stand-in, such as a mass of 1
 */
public record Measurement(
    Quantities quantities,
    @Nullable Quantities crossings,
    List<Fragments.Fragment> fragments,
    @Nullable Linking linking,
    List<Load> loads,
    boolean byMass,
    Map<Owner, String> doubts,
    List<String> notes,
    Unknowns unknowns) {
  Measurement doubting(Unknowns more) {
    return new Measurement(
        quantities, crossings, fragments, linking, loads, byMass, doubts, notes, unknowns.or(more));
  }

  /** Returns a warning for each wall that is not perforated at the last time, but still may be. */
  public List<String> warnings() {
    return quantities.walls().stream()
        .filter(wall -> quantities.last(wall.its(Aspect.SETTLED)) == 0)
        .map(this::unsettled)
        .toList();
  }

  /** Says why the outcome for a wall is not known at the last time. */
  public String unsettled(Owner wall) {
    return "the outcome for %s is not settled at time %s, so this is no pass: %s"
        .formatted(
            wall,
            NumberText.brief(quantities.end()),
            doubts.getOrDefault(wall, "the impact is still going on"));
  }
}
