/** Answers where a shield fails: tables of shots, the limit curve, and its text, JSON and CSV. */
package org.onlydense.workflow.limit;
