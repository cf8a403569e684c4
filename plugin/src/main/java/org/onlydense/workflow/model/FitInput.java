package org.onlydense.workflow.model;

import java.io.IOException;
import java.util.Optional;
import org.onlydense.rom.FitOptions;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Progress;
import org.onlydense.rom.data.Run;

/** The opened input of a fit: runs of one body, or a study with parameters. */
public interface FitInput extends AutoCloseable {
  /**
   * Says what a fit with these options would lack of a model that has error bounds, if anything.
   * That may take a pass over the input.
   */
  Optional<String> lacks(Model earlier, FitOptions options, Progress progress);

  /** Throws an {@code InputException} if a file has changed since it was read. */
  void requireUnchanged();

  /** Fits a model that carries the input's ids, constant arrays, size and measured quantities. */
  Model fit(FitOptions options, Progress progress) throws IOException;

  /** Returns the frames of the first run of the fitted model, at that model's particles. */
  Run first(Model model);

  @Override
  void close();
}
