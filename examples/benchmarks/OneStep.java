import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.onlydense.rom.data.Deadline;
import org.onlydense.rom.dynamics.Candidate;
import org.onlydense.rom.dynamics.Dynamics;
import org.onlydense.rom.dynamics.DynamicsKind;
import org.onlydense.rom.dynamics.Effort;
import org.onlydense.rom.dynamics.Order;
import org.onlydense.rom.dynamics.Trajectory;

/**
 * Trains the paper's two networks on single steps of all coefficients, and moves some states on by
 * one frame. It reads its task as JSON, and writes each network's answers.
 */
public final class OneStep {
  private static final double[] NONE = {};

  private OneStep() {}

  /** Each of the {@code pairs} is a state and the next. */
  public record Task(int steps, double[][][] pairs, double[][] starts) {}

  public static void main(String[] arguments) throws IOException {
    var json = new ObjectMapper();
    Task task = json.readValue(System.in, Task.class);
    List<Trajectory> pairs =
        Stream.of(task.pairs).map(pair -> new Trajectory(new double[] {0, 1}, pair, NONE)).toList();
    Map<DynamicsKind, double[][]> answers = new LinkedHashMap<>();
    for (DynamicsKind kind : List.of(DynamicsKind.DISCRETE, DynamicsKind.ODE)) {
      Dynamics dynamics =
          Candidate.of(kind, Order.SECOND, false)
              .get(0)
              .fitter()
              .apply(pairs, new Effort(task.steps, Deadline.never(), 1, null));
      answers.put(
          kind,
          Stream.of(task.starts)
              .map(start -> new Trajectory(new double[1], new double[][] {start}, NONE))
              .map(past -> dynamics.rollout(past, new double[] {1})[0])
              .toArray(double[][]::new));
    }
    json.writeValue(System.out, answers);
  }
}
