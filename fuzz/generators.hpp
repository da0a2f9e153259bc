// Random games that aim at what is hard.
#pragma once
