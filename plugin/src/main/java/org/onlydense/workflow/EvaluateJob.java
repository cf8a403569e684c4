package org.onlydense.workflow;

import java.io.IOException;
import java.util.function.BiFunction;
import org.onlydense.io.InputException;
import org.onlydense.io.ParticleRun;
import org.onlydense.io.ReadOptions;
import org.onlydense.rom.Encoder;
import org.onlydense.rom.Evaluation;
import org.onlydense.rom.Model;
import org.onlydense.rom.data.Run;
import org.onlydense.rom.data.Snapshot;
import org.onlydense.workflow.audit.Audit;
import org.onlydense.workflow.export.ContinuedPlayback;
import org.onlydense.workflow.export.ForecastPlayback;
import org.onlydense.workflow.export.Playback;
import org.onlydense.workflow.export.ProjectionPlayback;
import org.onlydense.workflow.model.ModelAtPoints;
import org.onlydense.workflow.model.Observation;
import org.onlydense.workflow.report.Pictures;
import org.onlydense.workflow.report.Report;
import org.onlydense.workflow.report.Reporter;
import org.onlydense.workflow.study.ObservedDesign;

/** Scores a model on a run. With bounds, or if it is strict, it compares every value too. */
record EvaluateJob(EvaluateRequest request, Job job) {
  EvaluateResult run() throws IOException {
    Model model = Model.read(request.model());
    ReadOptions reading = request.run().reading();
    job.naming(model);
    model.report().warnings().forEach(job::warn);
    try (ParticleRun source =
        job.open(
            request.run().input(), request.strict() ? reading.withAllChecked() : reading, model)) {
      Audit audit = request.strict() || model.isBounded() ? Audit.of(model, source, job) : null;
      boolean foreign = audit != null && !audit.holds();
      String failure =
          foreign && model.isBounded()
              ? "%s: the error bounds of %s do not hold for it"
              : foreign || (request.strict() && audit != null && !audit.isComplete())
                  ? "%s: %s does not hold all of it, so keep it"
                  : null;
      failure = failure == null ? null : failure.formatted(source.source(), request.model());
      var reporter = new Reporter(model, request.model()).evaluated(source, audit);
      Observation observed;
      try {
        observed = ObservedDesign.observe(model, source, job);
      } catch (InputException e) {
        if (!foreign) {
          throw e;
        }
        // That the model does not stand for these files is an answer, even with no scores.
        job.warn("no scores: " + e.getMessage());
        return new EvaluateResult(job.report(reporter), null, false, failure, job.remarks());
      }
      ModelAtPoints view = observed.view();
      Run run = observed.run();
      Encoder encoder = request.run().encoder(view);
      BiFunction<Integer, Snapshot, double[][]> encoded = (j, frame) -> encoder.encode(frame);
      Evaluation scores = Evaluation.of(model, view.decoder(), encoder, run, job);
      Playback frames = new ProjectionPlayback(observed, view, run.times(), encoded);
      Evaluation.Rollout later = scores.forecast();
      if (later != null) {
        frames =
            new ContinuedPlayback(
                frames,
                ForecastPlayback.of(view, 0, new double[0]),
                run.times()[run.times().length - 1 - later.horizons().length]);
      }
      reporter.scores(view, scores).comparison(view, run, frames);
      Report report = job.report(reporter);
      Pictures pictures = request.pictured() ? Pictures.of(report, view, run, encoded) : null;
      return new EvaluateResult(report, pictures, true, failure, job.remarks());
    }
  }
}
