package org.onlydense.workflow;

import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.quantity.Side;
import org.onlydense.workflow.report.Report;

/**
 * A series that has been written.
 *
 * @param index the file to open in ParaView
 * @param report of a prediction, how such predictions did in tests
 * @param design whether it is a design of a study, and not the forecast of a run
 * @param side of such a design, if the study has runs on both sides of a limit
 */
public record FramesResult(
    Path index,
    int frames,
    @Nullable Report report,
    boolean design,
    @Nullable Side side,
    Remarks remarks) {
  static FramesResult of(Path index, int frames, Job job) {
    return new FramesResult(index, frames, null, false, null, job.remarks());
  }
}
