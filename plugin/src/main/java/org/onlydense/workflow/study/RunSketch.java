package org.onlydense.workflow.study;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.design.LevelFinder;

/**
 * What a study must know of a run before it is measured, beside its first run.
 *
 * @param alike whether it has the first run's particles
 * @param sizes of its bodies, by the study's labels; none if it is alike
 * @param vitals null unless the runs are screened
 * @param numbering a digest of the study's number for each particle's body
 * @param renumbered whether its own files give those bodies other numbers
 * @param notes from its reading
 */
record RunSketch(
    double[] times,
    int particles,
    boolean alike,
    Map<Integer, LevelFinder.Size> sizes,
    int dimensions,
    @Nullable Vitals vitals,
    String numbering,
    boolean renumbered,
    List<String> notes) {}
