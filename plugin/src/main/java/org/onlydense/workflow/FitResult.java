package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.Model;
import org.onlydense.workflow.report.Pictures;
import org.onlydense.workflow.report.Report;

/**
 * A model that has been saved.
 *
 * @param pictures those of the report, if exports were asked for
 * @param series the indexes of its reconstruction, forecast and modes, if those were asked for
 */
public record FitResult(
    Model model, Report report, @Nullable Pictures pictures, List<Path> series, Remarks remarks) {
  /** The ParaView state that is written beside the model, with the series. */
  public static final String STATE = "state.py";
}
