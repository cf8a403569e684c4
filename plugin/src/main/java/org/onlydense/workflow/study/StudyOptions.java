package org.onlydense.workflow.study;

import java.util.List;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.measure.MeasureOptions;

/**
 * How runs are read and measured.
 *
 * @param fields besides the motion, or {@code all}, or {@code none}
 * @param trustRuns whether every frame is used, even of runs that seem unstable or cut short
 */
public record StudyOptions(
    ReadOptions reading, List<String> fields, MeasureOptions measuring, boolean trustRuns) {
  public static final StudyOptions DEFAULT =
      new StudyOptions(ReadOptions.defaults(), List.of(), MeasureOptions.DEFAULT, false);
}
