package org.onlydense.plugin.batch;

import java.io.IOException;
import java.nio.file.InvalidPathException;
import java.util.List;
import org.onlydense.plugin.cli.Console;
import org.onlydense.plugin.cli.Dispatcher;

/**
 * Runs the jobs of a batch, and records those that succeed.
 *
 * @param force whether a job that was finished earlier runs again
 */
public record JobRunner(Dispatcher dispatcher, Ledger ledger, boolean force) {
  public JobEnd attempt(BatchJob job, Console console) {
    int code;
    try {
      String inputs = ledger.inputs(job);
      if (!force && !dispatcher.alwaysRuns(job.words()) && ledger.isFinished(job, inputs)) {
        console.say("Skipping " + job.title() + ": finished earlier");
        return new JobEnd(JobEnd.Status.SKIPPED, 0, List.of());
      }
      console.say("Running " + job.title());
      ledger.forget(job);
      code = dispatcher.run(job.words(), ledger.directory(), console);
      if (code == 0) {
        record(job, inputs, console);
      }
    } catch (IOException | InvalidPathException | LinkageError | StackOverflowError e) {
      console.say("onlydense: " + job.title() + ": " + e);
      code = 1;
    }
    return new JobEnd(code == 0 ? JobEnd.Status.DONE : JobEnd.Status.FAILED, code, List.of());
  }

  private void record(BatchJob job, String inputs, Console console) {
    try {
      ledger.record(job, inputs);
    } catch (IOException e) {
      console.warn(
          job.title()
              + " is done, but a rerun will repeat it: cannot write "
              + e.getMessage()
              + " (see --state)");
    }
  }
}
