package org.onlydense.plugin.measure;

import java.util.List;
import java.util.stream.Stream;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.limit.Hurdle;

/**
 * What the user asks of a design, by the names of parameters and quantities, or by weighted sums of
 * them.
 */
public record DesignRequest(String objective, boolean maximize, List<Condition> limits) {
  /** Returns the names that it mentions, the objective's first. */
  public List<String> names(StudyQuantities study) {
    return Stream.concat(Stream.of(objective), limits.stream().map(Condition::name))
        .flatMap(text -> study.sum(text).weights().keySet().stream())
        .distinct()
        .toList();
  }

  /** Looks up the names in a study. */
  public Goal goal(StudyQuantities study) {
    return new Goal(
        study.response(objective),
        maximize,
        limits.stream().map(limit -> limit.in(study)).toList());
  }

  /** Tells whether a limit asks for one side of a change of outcome. */
  public boolean limitsOutcome(StudyQuantities study) {
    return goal(study).limits().stream().anyMatch(limit -> limit.response() instanceof Hurdle);
  }
}
