#include "core/expression/formula.h"

typedef struct FormulaParser
{
	const char *next;
	const char *end;
	Term *terms;
	Formula *formula;
} FormulaParser;

const char *
formula_symbol(CombineOp op)
{
	static const char *const symbols[] = {[COMBINE_AND] = "&&",
										  [COMBINE_OR] = "||",
										  [COMBINE_XOR] = "#",
										  [COMBINE_AND_NOT] = "-"};

	return symbols[op];
}

static bool
take(FormulaParser *parser, const char *token)
{
	const char *next = parser->next;

	while (next < parser->end && *next == ' ')
		next++;
	parser->next = next;
	for (; *token != '\0'; token++, next++)
		if (next == parser->end || *next != *token)
			return false;
	parser->next = next;
	return true;
}

static bool
take_operator(FormulaParser *parser, CombineOp *op)
{
	for (int i = COMBINE_AND; i <= COMBINE_AND_NOT; i++)
		if (take(parser, formula_symbol((CombineOp) i)))
		{
			*op = (CombineOp) i;
			return true;
		}
	return false;
}

static const char *
parse_set(FormulaParser *parser)
{
	Formula *formula = parser->formula;
	uint32_t number = 0;

	if (!take(parser, "$"))
		return "A set such as $1, or a parenthesis, is missing.";
	while (parser->next < parser->end && *parser->next >= '0' &&
		   *parser->next <= '9' && number <= FORMULA_MAX_SETS)
		number = 10 * number + (uint32_t) (*parser->next++ - '0');
	if (number != formula->set_count + 1 || number > FORMULA_MAX_SETS)
		return "The sets must be $1, $2 and so on, each once and in order.";
	formula->set_count++;
	parser->terms[formula->term_count++] = (Term){0};
	return NULL;
}

static const char *
parse_chain(FormulaParser *parser, uint32_t depth)
{
	Term chain = {0};
	CombineOp op = COMBINE_AND;

	if (depth > FORMULA_MAX_SETS)
		return "The parentheses are nested too deeply.";
	do
	{
		bool is_nested = take(parser, "(");
		const char *problem =
			is_nested ? parse_chain(parser, depth + 1) : parse_set(parser);

		if (problem != NULL)
			return problem;
		if (is_nested && !take(parser, ")"))
			return "An operator or a closing parenthesis is missing.";
		if (chain.arity > 1 && op != chain.op)
			return "Different operators need parentheses between them.";
		chain = (Term){op, chain.arity + 1};
	} while (take_operator(parser, &op));
	if (chain.arity > 1)
		parser->terms[parser->formula->term_count++] = chain;
	return NULL;
}

const char *
formula_parse(const char *text, size_t length, Term *terms, Formula *formula)
{
	FormulaParser parser = {text, text + length, terms, formula};

	*formula = (Formula){.terms = terms};

	const char *problem = parse_chain(&parser, 0);

	if (problem == NULL && parser.next != parser.end)
		return "An operator is missing.";
	return problem;
}
