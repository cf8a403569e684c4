package org.onlydense.rom;

import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.metrics.Score;

/**
 * What a fit did, and how well its basis reconstructs frames that it never saw.
 *
 * @param settings the options of the fit, as on the command line
 * @param warnings reasons to trust the model less
 */
public record FitReport(
    Map<String, String> settings,
    String device,
    double seconds,
    List<FieldReport> fields,
    List<String> warnings) {
  /**
   * The basis and scores of one field.
   *
   * @param energies each mode's share of the training frames
   * @param networkShare for a grid basis, the share that it holds without its finest level
   * @param unseen the mean score of the held-out frames, or null if there were none
   * @param pod the same for POD with as many modes
   */
  public record FieldReport(
      String name,
      String basis,
      int modes,
      int steps,
      double[] energies,
      @Nullable Double networkShare,
      @Nullable Score unseen,
      @Nullable Score pod,
      List<FrameScore> frames) {}

  /** The scores of one held-out frame. */
  public record FrameScore(int run, double time, Score model, Score pod) {}
}
