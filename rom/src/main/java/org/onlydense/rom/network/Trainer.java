package org.onlydense.rom.network;

import java.util.List;
import java.util.Optional;
import org.onlydense.rom.archive.Checkpoint;
import org.onlydense.rom.archive.Section;
import org.onlydense.rom.data.DataException;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.data.Progress;

/**
 * Trains a network until its steps or its time run out. The rate is constant for the first half and
 * then falls to zero.
 *
 * @param stage names this training in progress reports and in the checkpoint
 * @param rateShare of the architecture's learning rate
 */
public record Trainer(
    String stage,
    int steps,
    double rateShare,
    Deadline deadline,
    long seed,
    Device device,
    Checkpoint checkpoint,
    Progress progress) {
  /** A trained network and the number of steps it took. */
  public record Result(Network network, int steps) {}

  /** The longest that a call should last, so that progress shows and a deadline is kept. */
  private static final double CALL_SECONDS = 1;

  /** With a deadline, the rate falls in at least this many calls. */
  private static final int LEAST_CALLS = 40;

  public Result train(Network start, Batches batches, Loss loss) {
    Architecture architecture = start.architecture();
    Optional<Section> saved = checkpoint.find(stage);
    int step = saved.map(state -> state.integer("step")).orElse(0);
    double resumed = saved.map(state -> state.number("done")).orElse(0.0);
    // One frame a step is a much noisier gradient than all frames at once.
    double rate =
        rateShare * architecture.learningRate() / (loss.equals(Loss.EXAMPLES_AND_QUERIES) ? 2 : 1);
    try (var graph = new TrainingGraph(start, batches, loss, seed, device)) {
      graph.restore(saved.map(Trainer::variables).orElse(start.weights()));
      double done = resumed;
      double callSeconds = Math.min(CALL_SECONDS, deadline.left() / LEAST_CALLS);
      int affordable = 1;
      while (done < 1) {
        double[] rates =
            new double
                [Math.max(1, Math.min(affordable, Math.min(graph.reach(step), steps - step)))];
        for (int j = 0; j < rates.length; j++) {
          rates[j] = rate * Math.min(1, 2 * (1 - Math.max(done, (double) (step + j) / steps)));
        }
        Deadline clock = Deadline.never();
        double losses = graph.steps(step, rates);
        step += rates.length;
        if (!Double.isFinite(losses)) {
          throw new DataException(
              "training diverged by step " + step + "; try another --seed or --basis");
        }
        affordable = (int) (rates.length * callSeconds / clock.spent());
        done = Math.max((double) step / steps, resumed + (1 - resumed) * deadline.used());
        progress.update(stage, done);
        if (checkpoint.due() || done >= 1) {
          Section state = Section.empty().put("step", step).put("done", Math.min(done, 1));
          graph.save().forEach(values -> state.append("variables").putArray("values", values));
          checkpoint.put(stage, state);
        }
      }
      List<float[]> weights = List.copyOf(graph.save().subList(0, start.weights().size()));
      return new Result(new Network(architecture, start.active(), start.modes(), weights), step);
    }
  }

  private static List<float[]> variables(Section state) {
    return state.list("variables", item -> item.array("values", float[].class));
  }
}
