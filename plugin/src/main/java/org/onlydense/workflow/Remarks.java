package org.onlydense.workflow;

import java.util.List;

/**
 * All that a job had to say beside its numbers.
 *
 * @param warnings reasons to trust the result less
 * @param notes choices that were made for the user
 */
public record Remarks(List<String> warnings, List<String> notes) {}
