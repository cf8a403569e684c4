package org.onlydense.rom.data;

import java.util.List;

/**
 * What a fit learns from: one or more runs of the same particles.
 *
 * @param fields displacement first and velocity second, where they are present
 * @param parameters the names of each run's parameters
 */
public record Dataset(Body body, List<Field> fields, List<String> parameters, List<Run> runs) {
  public Dataset {
    if (fields.isEmpty() || runs.isEmpty()) {
      throw new IllegalArgumentException("a dataset needs a field and a run");
    }
    for (int f = 0; f < fields.size(); f++) {
      boolean inPlace =
          switch (fields.get(f).role()) {
            case DISPLACEMENT -> f == 0;
            case VELOCITY -> f == 1 && fields.get(0).role() == Field.Role.DISPLACEMENT;
            case OTHER -> true;
          };
      if (!inPlace) {
        throw new IllegalArgumentException("displacement comes first and velocity second");
      }
    }
    for (Run run : runs) {
      if (run.parameters().length != parameters.size()) {
        throw new DataException(run.name() + ": expected the parameters " + parameters);
      }
    }
  }

  public static Dataset of(Body body, List<Field> fields, Run run) {
    return new Dataset(body, fields, List.of(), List.of(run));
  }
}
