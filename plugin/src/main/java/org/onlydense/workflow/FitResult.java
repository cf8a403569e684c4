package org.onlydense.workflow;

import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.report.ReportJson;
import org.onlydense.rom.Model;

/**
 * A model that has been saved.
 *
 * @param series the indexes of its reconstruction, forecast and modes, if those were asked for
 */
public record FitResult(
    Model model, ReportJson report, @Nullable String page, List<Path> series, Remarks remarks) {}
