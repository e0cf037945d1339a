// A student's own web page: the score, and a player for each failure that the student may see.
#ifndef GRADE_PAGE_H
#define GRADE_PAGE_H

#include "grade/judge.h"
#include "report/html/page.h"

#define PAGE_NAME "index.html"

// `judgements` has one for each test. Where it is NULL, the page has the sheet's words alone.
const char *page_document(Arena *arena, const Rubric *rubric, const Sheet *sheet,
                          const Judgement *judgements, HtmlRenderer render);

#endif
