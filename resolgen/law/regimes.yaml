# The legal regimes, oldest first, each named by its first season.
#
# considerandos  what section 2 recites, in order: files of templates/considerandos/
# finalmente     whether «Finalmente» opens the last of them
# publicado      whether a published resolution gives this regime's wording
# modelos        the models of resolution that suit it; any other gets a warning

2011/2012:
  considerandos:
    - real-decreto-1634-2006
    - orden-itc-2370-2007
    - resolucion-2007-11-07
    - orden-itc-1732-2010
    - real-decreto-ley-13-2012-completo
  finalmente: false
  publicado: true
  modelos: [acuerdo-2015, resolucion-2015, resolucion]

2012/2013:
  considerandos:
    - real-decreto-1634-2006
    - orden-itc-2370-2007
    - resolucion-2007-11-07
    - orden-itc-1732-2010
    - real-decreto-ley-13-2012-apartado-1
    - real-decreto-ley-13-2012-apartado-3
    - orden-iet-221-2013
    - orden-iet-2804-2012
  finalmente: false
  publicado: true
  modelos: [acuerdo-2015, resolucion-2015, resolucion]

2013/2014:
  considerandos:
    - real-decreto-1634-2006
    - orden-itc-2370-2007
    - resolucion-2007-11-07
    - orden-itc-3801-2008
    - orden-itc-1732-2010
    - real-decreto-ley-13-2012-apartado-1
    - real-decreto-ley-13-2012-apartado-3
    - orden-iet-107-2014
    - orden-iet-2804-2012
    - real-decreto-216-2014
    - orden-iet-1752-2014-prorroga
  finalmente: true
  publicado: true
  modelos: [resolucion]

2015:
  considerandos:
    - real-decreto-1634-2006
    - orden-itc-2370-2007
    - resolucion-2007-11-07
    - orden-itc-3801-2008
    - orden-itc-1732-2010
    - real-decreto-ley-13-2012-apartado-1
    - orden-iet-2804-2012
    - real-decreto-216-2014
    - orden-iet-1752-2014
  finalmente: true
  publicado: true
  modelos: [resolucion]

2018:
  considerandos:
    - real-decreto-1634-2006
    - orden-itc-2370-2007
    - resolucion-2007-11-07
    - orden-itc-3801-2008
    - orden-itc-1732-2010
    - real-decreto-ley-13-2012-apartado-1
    - orden-iet-2804-2012
    - real-decreto-216-2014
    - orden-iet-1752-2014
    - orden-etu-1282-2017
  finalmente: true
  publicado: false
  modelos: [resolucion]

2021:
  considerandos:
    - real-decreto-1634-2006
    - orden-itc-2370-2007
    - resolucion-2007-11-07
    - orden-itc-3801-2008
    - orden-itc-1732-2010
    - real-decreto-ley-13-2012-apartado-1
    - orden-iet-2804-2012
    - real-decreto-216-2014
    - orden-iet-1752-2014
    - orden-etu-1282-2017
    - orden-ted-371-2021
  finalmente: true
  publicado: false
  modelos: [resolucion]

2023:
  considerandos:
    - real-decreto-1634-2006
    - orden-itc-2370-2007
    - resolucion-2007-11-07
    - orden-itc-3801-2008
    - orden-itc-1732-2010
    - real-decreto-ley-13-2012-apartado-1
    - orden-iet-2804-2012
    - real-decreto-216-2014
    - orden-iet-1752-2014
    - orden-etu-1282-2017
    - orden-ted-371-2021
    - orden-ted-1315-2022
  finalmente: true
  publicado: false
  modelos: [resolucion]
