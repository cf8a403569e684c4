package org.onlydense.rom;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.basis.BasisFitter;
import org.onlydense.rom.basis.BasisKind;
import org.onlydense.rom.basis.FittedBasis;
import org.onlydense.rom.fit.BasisStage;
import org.onlydense.rom.fit.FieldScores;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;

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
   * @param networkShare for a grid basis, the share that its network holds without the remainder
   * @param unseen the mean score of the held-out frames on a basis that did not see them, or null
   *     if there were none
   * @param pod the same for POD with as many modes
   * @param networkR2 the R² of the held-out frames on the network's outputs alone, if there is a
   *     network
   * @param worst over all frames, with any corrections; null in a model of format 1
   * @param bound what the error of every component is guaranteed to stay within, if that was asked
   *     for
   * @param scale what the worst error compares with: the particle spacing for the displacement,
   *     else the range of the values
   * @param saved how the saved basis holds all frames; null in a model of format 5 or earlier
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
      List<FrameScore> frames,
      @Nullable Double networkR2,
      @Nullable WorstError worst,
      @Nullable Double bound,
      @Nullable Double scale,
      @Nullable Saved saved) {
    static FieldReport of(
        String name,
        String kind,
        BasisStage.Result learnt,
        int field,
        WorstError worst,
        @Nullable Double bound,
        double scale) {
      FittedBasis basis = learnt.saved().basis(field);
      FieldScores scores = learnt.unseen().get(field);
      Optional<FieldScores.Frame> least = learnt.saved().worstFrame(field);
      FittedBasis.NetworkAlone grid = basis.network();
      Score network = scores.network();
      return new FieldReport(
          name,
          kind,
          basis.basis().modes(),
          learnt.steps().get(field),
          basis.energies(),
          grid == null ? null : (Double) grid.share(),
          scores.mean(FieldScores.Frame::model),
          scores.mean(FieldScores.Frame::pod),
          frames(scores),
          network == null ? null : network.r2(),
          worst,
          bound,
          scale,
          new Saved(
              learnt.saved().mean(field),
              least.map(frame -> frame.model().r2()).orElse(null),
              least.map(FieldScores.Frame::run).orElse(0),
              least.map(FieldScores.Frame::time).orElse(0.0)));
    }

    /** Returns this report of a table of modes as that of the network which they came from. */
    FieldReport ofNetwork(BasisKind kind, int trained, FieldScores scores) {
      return new FieldReport(
          name,
          BasisFitter.of(kind).name(),
          modes,
          trained,
          energies,
          null,
          scores.mean(FieldScores.Frame::model),
          scores.mean(FieldScores.Frame::pod),
          frames(scores),
          null,
          null,
          null,
          null,
          null);
    }

    private FieldReport withFrames(List<FrameScore> scores) {
      return new FieldReport(
          name,
          basis,
          modes,
          steps,
          energies,
          networkShare,
          unseen,
          pod,
          scores,
          networkR2,
          worst,
          bound,
          scale,
          saved);
    }

    private static List<FrameScore> frames(FieldScores scores) {
      return scores.frames().stream()
          .map(frame -> new FrameScore(frame.run(), frame.time(), frame.model(), frame.pod()))
          .toList();
    }
  }

  /** Returns this report with other scores of each field's frames. */
  FitReport withFrames(IntFunction<List<FrameScore>> frames) {
    return new FitReport(
        settings,
        device,
        seconds,
        IntStream.range(0, fields.size())
            .mapToObj(f -> fields.get(f).withFrames(frames.apply(f)))
            .toList(),
        warnings);
  }

  /**
   * The scores of the saved basis, before any corrections, on the frames of its own runs.
   *
   * @param leastR2 that of the worst frame in which the field is active, which is at {@code time}
   *     of {@code run}
   */
  public record Saved(Score mean, @Nullable Double leastR2, int run, double time) {}

  /** The scores of one held-out frame. */
  public record FrameScore(int run, double time, Score model, Score pod) {}
}
