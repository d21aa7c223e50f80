# The reference values of test_one_step.py, from TMB's oneStepPredict with the method that SPiCT
# calls it with. The model is harvestfit's, with discrete dynamics and fixed parameters.
#
#   Rscript one_step.R path/to/albacore.csv
library(TMB)
albacore <- read.csv(commandArgs(TRUE)[1])
setwd(tempdir())
writeLines("
#include <TMB.hpp>
template<class Type> Type objective_function<Type>::operator()() {
  DATA_VECTOR(y); DATA_VECTOR_INDICATOR(keep, y); DATA_VECTOR(C);
  DATA_SCALAR(r); DATA_SCALAR(K); DATA_SCALAR(first); DATA_SCALAR(sigma); DATA_SCALAR(rho);
  DATA_SCALAR(tau); DATA_SCALAR(q);
  PARAMETER(dummy); PARAMETER_VECTOR(x);
  Type nll = dummy*dummy, before = log(first), e = 0;
  for (int t = 0; t < y.size(); t++) {
    Type u = exp(before);
    Type now = x(t) - log(u + r*u*(1-u) - C(t)/K);
    nll -= dnorm(now, rho*e, t ? sigma : sigma/sqrt(1-rho*rho), true);
    nll -= keep(t)*dnorm(y(t), log(q*K) + (before + x(t))/2, tau, true);
    before = x(t); e = now;
  }
  return nll;
}
", "model.cpp")
compile("model.cpp", "-O0")
dyn.load(dynlib("model"))
data <- list(y = log(albacore$cpue), C = albacore$catch, r = 0.36, K = 230, first = 0.95,
             sigma = 0.05, rho = 0.4, tau = 0.1, q = 0.27)
model <- MakeADFun(data, list(dummy = 0, x = rep(-0.5, nrow(albacore))), random = "x", silent = TRUE)
model$fn(0)
residuals <- oneStepPredict(model, "y", "keep", method = "oneStepGaussianOffMode",
                            discrete = FALSE, trace = 0)$residual
print(round(residuals, 3))
print(round(unname(model$env$last.par.best[-1]), 3))
print(t.test(residuals)$p.value)
print(Box.test(residuals, lag = 4, type = "Ljung")$p.value)
