/** Numbers and tables as text, CSV and JSON, for the terminal and for files. */
package org.onlydense.workflow.text;
