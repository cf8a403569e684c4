package org.onlydense.workflow;

import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.measure.Fragments;
import org.onlydense.rom.measure.Linking;
import org.onlydense.rom.measure.Load;
import org.onlydense.rom.measure.Plane;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.measure.Quantity.Aspect;
import org.onlydense.rom.measure.Quantity.Owner;
import org.onlydense.workflow.model.Labels;

/**
 * What was measured, and how.
 *
 * @param quantities a value for each of the times
 * @param headlines the few that sum a run up
 * @param walls what the shot has done to each, by the last time
 * @param fragments those of the last time, heaviest first
 * @param linking null if the points are fixed, and so have no fragments
 * @param loads on each plane, at the last time
 * @param byMass false if every particle counted as a mass of 1
 * @param fromRuns for a predicted design, what the runs' own values say of it at the last time
 * @param resolution for each of those, how it changes with the particle spacing
 */
public record MeasureResult(
    double[] times,
    Map<Quantity, List<Value>> quantities,
    List<Quantity> headlines,
    Map<Owner, Fate> walls,
    List<Fragments.Fragment> fragments,
    @Nullable Linking linking,
    List<Plane> planes,
    List<Load> loads,
    boolean byMass,
    Map<Quantity, Predicted> fromRuns,
    Map<Quantity, Resolution> resolution,
    Labels labels,
    Remarks remarks) {
  /** What has become of a wall. */
  public enum Fate {
    PERFORATED,
    TORN_OR_SPALLED,
    HOLDS,
    UNSETTLED;

    /** Takes which of the wall's outcomes are known to be true. */
    static Fate of(Predicate<Aspect> is) {
      return is.test(Aspect.PERFORATED)
          ? PERFORATED
          : is.test(Aspect.FAILED) ? TORN_OR_SPALLED : is.test(Aspect.SETTLED) ? HOLDS : UNSETTLED;
    }
  }

  public double end() {
    return times[times.length - 1];
  }

  /** Returns a quantity at one of the times, counted from 0. */
  public Value at(Quantity quantity, int time) {
    List<Value> series = quantities.get(quantity);
    return series == null
        ? new Value.Unknown("this run has no quantity " + quantity)
        : series.get(time);
  }

  public Value last(Quantity quantity) {
    return at(quantity, times.length - 1);
  }
}
