# The seasons that can be settled.

noviembre_a_octubre:
  fuente: Artículo 15.2.2 de la Orden ITC/2370/2007, de 26 de julio, en su redacción original
  temporadas:
    2011/2012:
      desde: 2011-11-01
      hasta: 2012-10-31
    2012/2013:
      desde: 2012-11-01
      hasta: 2013-10-31
    2013/2014:
      desde: 2013-11-01
      hasta: 2014-10-31
      prorroga:
        nombre: Nov-Dic 2014
        desde: 2014-11-01
        hasta: 2014-12-31
        fuente: Disposición adicional única de la Orden IET/1752/2014, de 26 de septiembre

ano_natural:
  fuente: Artículo 1 de la Orden IET/1752/2014, de 26 de septiembre
  desde: 2015
