package org.onlydense.io;

import java.util.Arrays;
import java.util.Set;

/**
 * The masses of a run's particles.
 *
 * @param start as each particle first appears. It has the name of its array or, if it is made of
 *     several, a name of its own
 * @param steady whether no particle's changes by over 1%
 * @param complete false if some of the files give none, so that 0 stands for an unknown mass
 */
public record Masses(DataArray start, boolean steady, boolean complete) {
  /** Returns these masses as incomplete, if the files say that their zeros are unknown values. */
  public Masses given(Set<NotGiven> lacks) {
    return lacks.contains(NotGiven.SOME_MASSES)
            && Arrays.stream(start.toDoubles()).anyMatch(mass -> mass == 0)
        ? new Masses(start, steady, false)
        : this;
  }
}
