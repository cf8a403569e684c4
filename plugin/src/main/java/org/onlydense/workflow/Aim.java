package org.onlydense.workflow;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.onlydense.rom.design.Goal;
import org.onlydense.rom.design.Response;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.workflow.measure.Condition;
import org.onlydense.workflow.measure.Questions;

/**
 * What a design is to achieve.
 *
 * @param objective a parameter, a quantity, or a weighted sum such as {@code 2*a+b}
 * @param limits each such as {@code body2.speed<=2400} or {@code body1.failed=0}
 */
public record Aim(String objective, boolean maximize, List<String> limits) {
  public Aim {
    limits.forEach(Condition::ofLimit);
  }

  List<Condition> conditions() {
    return limits.stream().map(Condition::ofLimit).toList();
  }

  /** Returns it with {@code bodyN} for the study's names of its bodies. */
  Aim numbered(Questions study) {
    return new Aim(
        study.numbered(objective), maximize, limits.stream().map(study::numbered).toList());
  }

  /** Returns the quantities that it mentions, the objective's first. */
  List<Quantity> quantities(Questions study) {
    return Stream.concat(Stream.of(objective), conditions().stream().map(Condition::name))
        .flatMap(text -> study.quantities(text).stream())
        .distinct()
        .toList();
  }

  /**
   * Returns the goal. If a design may have no value of the objective, the last limit is that it has
   * one.
   */
  Goal goal(Questions study) {
    Response aimed = study.response(objective);
    List<Goal.Limit> all = new ArrayList<>(conditions().stream().map(study::limit).toList());
    if (study.quantities(objective).stream()
        .anyMatch(each -> study.quantities().absence(each).isPresent())) {
      all.add(Goal.Limit.exists(aimed));
    }
    return new Goal(aimed, maximize, all);
  }
}
