package org.onlydense.workflow;

import java.util.LinkedHashMap;
import java.util.Map;
import java.util.stream.Stream;
import org.onlydense.rom.measure.Quantity;
import org.onlydense.rom.quantity.StudyQuantities;

/**
 * A quantity of a design, as the runs' own values predict it.
 *
 * @param leftOutError the root mean square error with which each run is predicted from the others
 */
public record Predicted(Value value, double leftOutError) {
  static Map<Quantity, Predicted> of(
      StudyQuantities study, double[] design, Stream<Quantity> wanted) {
    Map<Quantity, Predicted> all = new LinkedHashMap<>();
    wanted.forEach(
        quantity ->
            all.put(
                quantity,
                new Predicted(
                    Value.Estimated.of(study.response(quantity).at(design)),
                    study.regression(quantity).leftOutError())));
    return all;
  }
}
