package org.onlydense.plugin.batch;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.onlydense.plugin.cli.Console;
import org.onlydense.workflow.output.RunFolders;
import org.onlydense.workflow.report.ModelScores;

/**
 * Gives a command the runs whose solvers have finished, and sums up each run.
 *
 * @param quiet see {@link RunFolders#isFinished}
 */
public record Night(JobRunner runner, @Nullable Duration quiet, RunSummaries summary) {
  public JobEnd attempt(BatchJob job, String name, Path run, Console console) throws IOException {
    JobEnd end =
        RunFolders.isFinished(run, quiet) ? whileStill(job, run, console) : JobEnd.DEFERRED;
    Ledger ledger = runner.ledger();
    if (end.status() == JobEnd.Status.DONE) {
      ledger.keep(job, RunFolders.damaged(end.said()));
    }
    boolean done = end.status() == JobEnd.Status.DONE || end.status() == JobEnd.Status.SKIPPED;
    Optional<ModelScores> scores =
        EachRun.model(job)
            .map(ledger.directory()::resolve)
            .filter(file -> done && Files.exists(file))
            .map(ModelScores::of);
    List<String> damaged = done ? ledger.kept(job) : List.of();
    summary.add(
        name,
        end,
        scores.map(ModelScores::frames).or(() -> RunFolders.frames(run)).orElse(null),
        scores.orElse(null),
        damaged);
    return end;
  }

  /** Runs a job, which counts only if its run stays as it is. */
  private JobEnd whileStill(BatchJob job, Path run, Console console) {
    String before = RunFolders.state(run);
    var said = new Transcript(console);
    JobEnd end = runner.attempt(job, said.console());
    return before.equals(RunFolders.state(run))
        ? new JobEnd(end.status(), end.code(), said.lines())
        : JobEnd.DEFERRED;
  }
}
