package org.onlydense.workflow.report;

import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonInclude.Include;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.onlydense.rom.FitReport;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Field;
import org.onlydense.rom.metrics.Score;
import org.onlydense.rom.metrics.WorstError;

/**
 * The basis of one field, and its errors. The mean scores are those of the unseen frames; {@code
 * pod} and {@code networkR2} are always those at the fit, as is {@code saved}, which scores the
 * saved model on its own frames.
 */
public record FieldErrors(
    String basis,
    int modes,
    int steps,
    @Nullable Double networkShare,
    @Nullable Double networkR2,
    int unseenFrames,
    @Nullable Double r2,
    @Nullable Double mse,
    @Nullable Double mae,
    @Nullable Score pod,
    double[] energies,
    List<FrameError> frames,
    @Nullable Double bound,
    @Nullable Worst worst,
    @JsonUnwrapped @Nullable Seen fitted,
    FitReport.@Nullable Saved saved) {

  /** The scores of a frame. Only those of the fit have a run, and POD's beside them. */
  public record FrameError(
      double time,
      boolean seen,
      @JsonUnwrapped Score score,
      @JsonInclude(Include.NON_NULL) @Nullable Integer run,
      @JsonInclude(Include.NON_NULL) @Nullable Score pod) {}

  /** In an evaluation, the mean score of the frames that the basis was fitted on. */
  public record Seen(@Nullable Score seen) {}

  /**
   * The worst errors, also in particle spacings for a displacement, or else as shares of the range.
   */
  public record Worst(
      @JsonUnwrapped WorstError error,
      @Nullable Long id,
      @JsonInclude(Include.NON_NULL) @Nullable Double largestSpacings,
      @JsonInclude(Include.NON_NULL) @Nullable Double percentileSpacings,
      @JsonInclude(Include.NON_NULL) @Nullable Double largestShare,
      @JsonInclude(Include.NON_NULL) @Nullable Double percentileShare,
      @JsonIgnore boolean ofSeveralRuns) {
    static Worst of(
        WorstError error, Model model, int field, long @Nullable [] ids, boolean ofSeveralRuns) {
      int at = error.particle();
      Long id = ids != null && at >= 0 && at < ids.length ? (Long) ids[at] : null;
      Double known = model.report().fields().get(field).scale();
      boolean moves = model.fields().get(field).role() == Field.Role.DISPLACEMENT;
      double scale = known != null ? known : moves ? model.body().spacing() : 0;
      double largest = error.largest() / scale;
      double percentile = error.percentile() / scale;
      return moves
          ? new Worst(error, id, largest, percentile, null, null, ofSeveralRuns)
          : scale > 0
              ? new Worst(error, id, null, null, largest, percentile, ofSeveralRuns)
              : new Worst(error, id, null, null, null, null, ofSeveralRuns);
    }

    public String largestText() {
      return size(error.largest(), largestSpacings, largestShare);
    }

    /** Returns the largest error in spacings or as a share of the range, if those are known. */
    String brief() {
      return largestSpacings != null && Double.isFinite(largestSpacings)
          ? Figures.of(largestSpacings) + " spacings"
          : largestShare != null
              ? Figures.percent(largestShare) + " of its range"
              : Figures.of(error.largest());
    }

    public String percentileText() {
      return size(error.percentile(), percentileSpacings, percentileShare);
    }

    private static String size(double plain, @Nullable Double spacings, @Nullable Double share) {
      return Figures.of(plain)
          + (spacings != null
              ? " (" + Figures.of(spacings) + " spacings)"
              : share != null ? " (" + Figures.percent(share) + " of range)" : "");
    }

    public String place() {
      String run = ofSeveralRuns ? "run " + (error.run() + 1) + ", " : "";
      return run
          + "frame "
          + error.frame()
          + (id == null ? ", particle " + error.particle() : ", id " + id);
    }
  }

  static FieldErrors of(
      FitReport.FieldReport fit,
      double[] shares,
      @Nullable Score unseen,
      List<FrameError> frames,
      @Nullable Worst worst,
      @Nullable Seen seen) {
    return new FieldErrors(
        fit.basis(),
        fit.modes(),
        fit.steps(),
        fit.networkShare(),
        fit.networkR2(),
        (int) frames.stream().filter(frame -> !frame.seen).count(),
        unseen == null ? null : unseen.r2(),
        unseen == null ? null : (Double) unseen.mse(),
        unseen == null ? null : (Double) unseen.mae(),
        fit.pod(),
        shares,
        frames,
        fit.bound(),
        worst,
        seen,
        fit.saved());
  }

  public @Nullable Double podR2() {
    return pod == null ? null : pod.r2();
  }

  /** Returns the R² of the saved model's worst frame in which the field is active. */
  public @Nullable Double leastR2() {
    return saved == null ? null : saved.leastR2();
  }
}
